import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { CURBSTOP, type Office, atomically, openOffice } from "@/lib/access/office";
import { formatCount } from "@/lib/core/words";
import { choicesSchema, openFile } from "@/lib/imports/choices";
import { runImport } from "@/lib/imports/run-import";
import { fileSource } from "@/lib/intake/source";
import { type ImportKind, copyRows, database, newId, query, sql } from "@/lib/platform/database";
import { withDatabase } from "@/lib/platform/open-database";
import { createUtility } from "@/lib/utilities/utilities";
import { type Cost, measure } from "./measure";

const ROWS = Number(process.argv[2] ?? 100_000);
const NOW = new Date("2026-04-02T16:00:00Z");
const folder = mkdtempSync(path.join(tmpdir(), "curbstop-bench-"));

function importRows(office: Office, kind: ImportKind, headings: string, row: (n: number) => string): Promise<Cost> {
  const fileName = path.join(folder, `${kind}.csv`);
  writeFileSync(fileName, [headings, ...Array.from({ length: ROWS }, (_, index) => row(index + 1))].join("\n"));
  return measure(() =>
    atomically(office, async (office) => {
      const file = await openFile(office, kind, await fileSource(fileName), choicesSchema.parse({}));
      const { counts } = await runImport(office, {
        id: newId(),
        kind,
        fileName,
        file,
        report: () => Promise.resolve(),
      });
      assert.equal(counts.new, ROWS);
    }),
  );
}

function print(label: string, { seconds, queries }: Cost): void {
  console.log(`${label.padEnd(28)}${seconds.toFixed(1).padStart(7)} s${formatCount(queries).padStart(8)} queries`);
}

async function run(): Promise<void> {
  const db = database();
  const details = { name: "Benchmark", timeZone: "America/New_York", rateBook: "cleona" };
  const office = openOffice(db, await createUtility(db, CURBSTOP, details, NOW), CURBSTOP, NOW);
  console.log(
    `${formatCount(ROWS)} rows, ${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`,
  );

  const accounts = await importRows(
    office,
    "accounts",
    "Account,Name,Address,City,State,ZIP,Meter,Last reading,Last read date",
    (n) => `${n},Customer ${n},${n} Elm St,Millbrook,PA,17000,M${n},0,12/31/2025`,
  );
  print("Import accounts", accounts);
  await query(db, sql`ANALYZE`);
  const readings = await importRows(
    office,
    "readings",
    "Meter,Date,Reading",
    (n) => `M${n},3/31/2026,${4000 + (n % 20_000)}`,
  );
  print("Import readings", readings);

  const rows = await query<Record<string, string>>(
    db,
    sql`SELECT id, utility_id, account_id, meter_id, closes_on, read_on, value, kind, entered_by, import_id FROM reading`,
  );
  await query(db, sql`TRUNCATE reading CASCADE`);
  const copy = await measure(() => copyRows(db, "reading", rows));
  print("COPY of the same readings", copy);
  console.log(
    `Importing readings takes ${(readings.seconds / copy.seconds).toFixed(1)} times as long as the bare COPY.`,
  );
}

// Always a throwaway database, whatever this machine's settings name.
delete process.env.DATABASE_URL;
process.env.CURBSTOP_DATA_DIR = folder;
try {
  await withDatabase(run);
} finally {
  rmSync(folder, { recursive: true });
}

// Prices the published OWRS files, which cannot be copied into this project, wherever they lie beside it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { parse } from "csv-parse/sync";

const folder = process.argv[2];
const curbstop = (...args) =>
  spawnSync(process.execPath, ["bin/curbstop.mjs", ...args], { encoding: "utf8", maxBuffer: 1e8 });

if (existsSync(`${folder}/expected.csv`)) {
  const rows = parse(curbstop("quote", "--file", `${folder}/expected.csv`).stdout, { columns: true });
  assert.ok(rows.length > 0, "No row was priced");
  assert.deepEqual(
    rows.filter(({ total, expected }) => !total || Math.abs(total - expected) > 0.05),
    [],
  );
  const malformed = readdirSync(`${folder}/malformed`);
  for (const name of malformed)
    assert.match(curbstop("check", `${folder}/malformed/${name}`).stderr, /^Line \d+: \w/m, name);
  console.log(
    `OWRS: ${rows.length} bills agree within $0.05, and ${malformed.length} malformed files name their line.`,
  );
} else console.log(`OWRS: not checked, since there is no ${folder}.`);

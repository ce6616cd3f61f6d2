import { readFileSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { useDatabase } from "./support/database";
import { ROOT, curbstop, temporaryFolder } from "./support/processes";
import { Town } from "./support/town";

useDatabase();

const INTAKE = path.join(ROOT, "test/intake");
const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

const parseOnly = (file: string) => curbstop(["import", "readings", file, "--parse-only"]);

test.each(readdirSync(INTAKE).filter((name) => name !== "expected.jsonl"))(
  "%s gives the expected rows",
  async (name) => {
    expect(await parseOnly(path.join(INTAKE, name))).toMatchObject({
      code: 0,
      stdout: readFileSync(path.join(INTAKE, "expected.jsonl"), "utf8"),
    });
  },
);

test("--parse-only prints the good rows, names the line of a damaged one, and fails", async () => {
  expect(await parseOnly(saved("cut.csv", "meter,date,reading\n1.23E+11,3/31/2026,5\n0010,3/31/2026,6\n"))).toEqual({
    code: 1,
    stdout: '{"meter":"0010","date":"2026-03-31","reading":"6"}\n',
    stderr: expect.stringMatching(/Line 2: .*scientific notation/),
  });
});

test("a file with only headings is refused", async () => {
  const { code, stderr } = await parseOnly(saved("bare.csv", "meter,date,reading\n"));
  expect([code, stderr]).toEqual([1, expect.stringContaining("no rows under them")]);
});

test("a file over the size limit is refused by its size", async () => {
  const file = saved("large.csv", "");
  truncateSync(file, 500_000_001);
  expect(await parseOnly(file)).toMatchObject({ code: 1, stderr: expect.stringContaining("larger than 500 MB") });
});

test("a refused row saves nothing, unless the others are asked for", async () => {
  const town = await Town.open("cleona");
  const file = saved("accounts.csv", "Ref,Name,Address,Balance\n0010,Ada,1 Elm St,12.50\n0011,Ben,2 Elm St,lots\n");
  const flags = ["--map", "account=Ref", "--set", "city=Millbrook", "--set", "state=PA", "--set", "zip=17000"];
  const run = (...more) =>
    curbstop(["import", "accounts", file, ...flags, ...more], { DATABASE_URL: process.env.DATABASE_URL });
  const numbers = async () => (await town.db.account.findMany()).map(({ number }) => number);

  expect(await run("--dry-run", "--skip-refused")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Opening balances: $12.50"),
  });
  expect(await run()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Line 3: Total balance: "lots".*nothing was saved/s),
  });
  expect(await numbers()).toEqual([]);
  expect(await run("--skip-refused")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("1 new, 0 changed, 0 unchanged, 1 refused"),
  });
  expect(await numbers()).toEqual(["0010"]);
});

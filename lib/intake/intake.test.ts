import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { guessMapping } from "./columns";
import { recordsOf } from "./records";
import { bufferSource } from "./source";
import { openTable } from "./table";
import { delimitedRows } from "./text-rows";

const fields = [
  { key: "name", label: "Name", isRequired: true },
  { key: "amount", label: "Amount", isRequired: true },
];

async function read(source, options = {}) {
  const table = await openTable(
    typeof source === "string" ? bufferSource(Buffer.from(source)) : source,
    fields,
    options,
  );
  const rows = [];
  for await (const record of recordsOf(table, { fields, mapping: guessMapping(table.headings, fields).mapping }))
    rows.push([record.row.line, record.raw("name"), record.money("amount").toFixed(2)]);
  return rows;
}

test.each([
  ["0012550", "125.50"],
  ["5", "0.05"],
  ["-0012550", "-125.50"],
  ["0012550-", "-125.50"],
  ["0012550CR", "-125.50"],
  ["(12550)", "-125.50"],
  ["125.50", "125.50"],
])("a fixed-width %s with two unwritten decimals is %s", async (cell, amount) => {
  const places = [
    { heading: "Name", from: 1, to: 3, decimals: 0 },
    { heading: "Amount", from: 4, to: 13, decimals: 2 },
  ];
  expect(await read(`Ada${cell.padStart(10)}`, { layout: { prefix: "", skipLines: 0, fields: places } })).toEqual([
    [1, "Ada", amount],
  ]);
});

test.each(["utf8", "utf16le"])(
  "%s that arrives two bytes at a time keeps its letters and its line numbers",
  async (encoding) => {
    const bytes = Buffer.from('\uFEFFReport\r\nName,Amount\r\n"José\r\nPeña",1\r\n\r\nŁucja,2\r\n', encoding);
    async function* source() {
      for (let start = 0; start < bytes.length; start += 2) yield bytes.subarray(start, start + 2);
    }
    expect(await read(source)).toEqual([
      [3, "José\nPeña", "1.00"],
      [6, "Łucja", "2.00"],
    ]);
  },
);

test("unseen characters are dropped, except a joiner that belongs to a name", async () => {
  expect(await read("Name,Amount\n\u200bعلی\u200cرضا,1\u200d2\n")).toEqual([[2, "علی\u200cرضا", "12.00"]]);
});

test.each([
  ['Name,Amount\n"Ada,1\nBen,2\n', "never closed"],
  ["Name;Amount\nAda;31.000\n", "could be thousands or a fraction"],
  ["Name,Amount\nAda,#REF!\n", "a spreadsheet's error"],
  ["Name,Amount,Amount\nAda,1,2\n", "No single column was found for amount"],
])("%j is refused: %s", async (content, cause) => {
  await expect(read(content)).rejects.toThrow(cause);
});

test("a fault in fetching a file is not blamed on its lines", async () => {
  const fault = new Error("Connection terminated unexpectedly");
  async function* cutShort() {
    yield* ["Name,Amount\n", "Ada,1\n"];
    await Promise.reject(fault);
  }
  await expect(Readable.from(delimitedRows(cutShort(), ",", 0)).toArray()).rejects.toBe(fault);
});

import path from "node:path";
import { toCsv } from "@/lib/core/csv";
import { UserError } from "@/lib/core/errors";
import { countOf, quoted } from "@/lib/core/words";
import type { FieldSpec } from "@/lib/intake/columns";
import { type FileRecord, recordsOf } from "@/lib/intake/records";
import { fileSource } from "@/lib/intake/source";
import { openTable } from "@/lib/intake/table";
import { isNumeric } from "@/lib/rating/facts";
import { findTariff } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { type OpenedRateBook, openRateBook, rateTyped } from "./open-rate-book";
import { Output } from "./output";

const DATES = ["from", "to", "billed_on"];
const RESULTS = ["total", "error"];
const FIELDS: FieldSpec[] = [
  ...["ratebook", "schedule"].map((key) => ({ key, label: key, isRequired: true })),
  ...DATES.map((key) => ({ key, label: key, isDate: true })),
  { key: "usage", label: "usage" },
];

/** Any other column is a fact, so its heading is its name, apart from case and spacing. */
const keyOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "")
    .replace(/^rate_book$/, "ratebook");

/** Prices every row that it can. It fails, after printing them all, if any row could not be priced. */
export async function quoteFile(file: string): Promise<void> {
  const table = await openTable(await fileSource(file), FIELDS);
  const keys = table.headings.map(keyOf);
  const repeated = keys.find((key, index) => key !== "" && keys.indexOf(key) !== index);
  if (repeated) throw new UserError(`There are two columns named ${quoted(repeated)}. Remove or rename one.`);
  const books = new Map<string, Promise<OpenedRateBook>>();
  const usedKeys = new Set([...FIELDS.map(({ key }) => key), ...RESULTS]);

  async function totalOf(record: FileRecord): Promise<string> {
    record.checkShape();
    const name = record.raw("ratebook");
    const opening = books.get(name) ?? openRateBook(name, path.dirname(file));
    books.set(name, opening);
    const { book, find } = await opening;
    const code = find(record.raw("schedule"));
    const typed: Record<string, string> = { usage: record.number("usage")?.toFixed() ?? "" };
    for (const key of DATES) typed[key] = record.date(key) ?? "";
    for (const [key, fact] of Object.entries(factsOf(book, findTariff(book, code)))) {
      usedKeys.add(key);
      typed[key] = isNumeric(fact) ? (record.number(key)?.toFixed() ?? "") : record.raw(key);
    }
    return rateTyped(book, code, typed).total;
  }

  // Quoting a file that was quoted before replaces its results.
  const copied = (cells: string[]): string[] =>
    keys.flatMap((key, index) => (RESULTS.includes(key) ? [] : [cells[index] ?? ""]));
  const output = new Output();
  const refused = { count: 0, firstLine: 0 };
  await output.write(toCsv([[...copied(table.headings), ...RESULTS]]));
  for await (const record of recordsOf(table, {
    fields: FIELDS,
    mapping: Object.fromEntries(keys.map((key, index) => [key, index])),
  })) {
    const results = await totalOf(record).then(
      (total) => [total, ""],
      (error: unknown) => {
        if (!(error instanceof UserError)) throw error;
        refused.count += 1;
        refused.firstLine ||= record.row.line;
        return ["", error.message.replaceAll("\n", " ")];
      },
    );
    await output.write(toCsv([[...copied(record.row.cells), ...results]]));
  }
  await output.flush();

  keys.forEach((key, index) => {
    if (!usedKeys.has(key))
      console.error(
        `Warning: no row uses the column ${quoted(table.headings[index] ?? "")}, so it is only copied through.`,
      );
  });
  if (refused.count > 0)
    throw new UserError(
      `${countOf(refused.count, "row")} could not be priced, the first on line ${refused.firstLine}. The error column says why.`,
    );
}

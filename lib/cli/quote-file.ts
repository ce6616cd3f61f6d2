import path from "node:path";
import { toCsv } from "@/lib/core/csv";
import { UserError } from "@/lib/core/errors";
import { countOf, quoted } from "@/lib/core/words";
import { readTextFile } from "@/lib/intake/read-file";
import { type Table, checkUnambiguous, readTable } from "@/lib/intake/read-table";
import { type RateBook, findTariff } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { REQUEST_FIELDS } from "@/lib/rating/typed-request";
import { openRateBook, rateTyped } from "./open-rate-book";

const REQUIRED_COLUMNS = ["ratebook", "schedule"];
const RESULT_COLUMNS = ["total", "error"];

function typedValues(table: Table, cells: string[]): Record<string, string> {
  if (cells.slice(table.keys.length).some(Boolean)) {
    throw new UserError(
      `This row has more values than there are headings. Put quotes around a value that contains ${quoted(table.delimiter)}.`,
    );
  }
  return Object.fromEntries(table.keys.map((key, index) => [key, cells[index] ?? ""]));
}

/** Prices every row that it can. It fails, after printing them all, if any row could not be priced. */
export async function quoteFile(file: string): Promise<void> {
  const table = readTable(await readTextFile(file), REQUIRED_COLUMNS);
  const books = new Map<string, Promise<RateBook>>();
  const usedKeys = new Set([...REQUIRED_COLUMNS, ...REQUEST_FIELDS, ...RESULT_COLUMNS]);

  async function totalOf(cells: string[]): Promise<string> {
    const { ratebook = "", schedule = "", ...typed } = typedValues(table, cells);
    const opening = books.get(ratebook) ?? openRateBook(ratebook, path.dirname(file));
    books.set(ratebook, opening);
    const book = await opening;
    const code = schedule.toLowerCase();
    for (const key of ["usage", ...Object.keys(factsOf(book, findTariff(book, code)))]) {
      usedKeys.add(key);
      checkUnambiguous(table, key, typed[key] ?? "");
    }
    return rateTyped(book, code, typed).total;
  }

  // Quoting a file that was quoted before replaces its results.
  const copied = (cells: string[]): string[] =>
    table.keys.flatMap((key, index) => (RESULT_COLUMNS.includes(key) ? [] : [cells[index] ?? ""]));
  const output = [[...copied(table.headings), ...RESULT_COLUMNS]];
  const refusedLines: number[] = [];
  for (const { line, cells } of table.rows) {
    try {
      output.push([...copied(cells), await totalOf(cells), ""]);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      output.push([...copied(cells), "", error.message.replaceAll("\n", " ")]);
      refusedLines.push(line);
    }
  }

  process.stdout.write(toCsv(output));
  table.keys.forEach((key, index) => {
    if (!usedKeys.has(key))
      console.error(
        `Warning: no row uses the column ${quoted(table.headings[index] ?? "")}, so it is only copied through.`,
      );
  });
  if (refusedLines.length > 0) {
    throw new UserError(
      `${countOf(refusedLines.length, "row")} could not be priced, the first on line ${refusedLines[0]}. The error column says why.`,
    );
  }
}

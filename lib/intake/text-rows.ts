import { Readable, pipeline } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { parse as parseNow } from "csv-parse/sync";
import { z } from "zod";
import { UserError, messageOf } from "@/lib/core/errors";
import { LIMITS } from "./limits";
import type { SheetRow } from "./workbook";

export const DELIMITERS = [",", ";", "\t", "|"];

const csvOptions = (delimiter: string) =>
  ({
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== "\t",
    record_delimiter: "\n",
  }) as const;

export function splitLine(line: string, delimiter: string): string[] {
  try {
    return parseNow(line, csvOptions(delimiter))[0] ?? [];
  } catch {
    // A title may hold a stray quote. It is not the heading line either way.
    return [];
  }
}

async function* afterLines(text: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  for await (let piece of text) {
    for (; left > 0 && piece; left -= 1) {
      const end = piece.indexOf("\n");
      if (end < 0) piece = "";
      if (end < 0) break;
      piece = piece.slice(end + 1);
    }
    if (piece) yield piece;
  }
}

/** Each row with the line on which it begins. The first `skipped` lines are not parsed, so titles need not be valid CSV. */
export async function* delimitedRows(
  text: AsyncIterable<string>,
  delimiter: string,
  skipped: number,
): AsyncGenerator<SheetRow> {
  const parser = pipeline(
    Readable.from(afterLines(text, skipped)),
    parse({ ...csvOptions(delimiter), max_record_size: LIMITS.rowCharacters }),
    () => undefined,
  );
  let line = skipped + 1;
  try {
    for await (const cells of parser as AsyncIterable<string[]>) {
      yield { line, cells };
      line += 1;
      for (const cell of cells) if (cell.includes("\n")) line += cell.split("\n").length - 1;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isQuote = ["CSV_QUOTE_NOT_CLOSED", "CSV_MAX_RECORD_SIZE"].includes(error.code);
    throw new UserError(
      isQuote
        ? `A quotation mark on or after line ${line} is never closed. Remove it, or add its pair.`
        : `Line ${line} cannot be read: ${messageOf(error)}.`,
    );
  }
}

export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<{ line: number; text: string }> {
  let [line, rest] = [0, ""];
  for await (const piece of text) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop() ?? "";
    for (const each of lines) yield { line: (line += 1), text: each };
  }
  if (rest) yield { line: line + 1, text: rest };
}

/** Where a vendor's fixed-width export keeps each field. */
export const layoutSchema = z.object({
  /** Only lines that begin with this are rows. The others are headers and trailers. */
  prefix: z.string(),
  skipLines: z.int(),
  /** `from` and `to` count from 1 and are included. `decimals` is how many of the last digits are cents or tenths. */
  fields: z.array(z.object({ heading: z.string(), from: z.int(), to: z.int(), decimals: z.int() })),
});
export type Layout = z.output<typeof layoutSchema>;

export function cutLine(text: string, { fields }: Layout): string[] {
  return fields.map(({ from, to, decimals }) => {
    const cell = text.slice(from - 1, to).trim();
    // A sign or CR may stand on either side of the digits. A point that is written is left where it is.
    const [, before, figure, after] = /^([^\d.]*)(\d+)([^\d.]*)$/.exec(cell) ?? [];
    if (decimals === 0 || !figure) return cell;
    const digits = figure.padStart(decimals + 1, "0");
    return `${before}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}${after}`;
  });
}

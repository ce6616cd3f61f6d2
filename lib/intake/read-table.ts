import { parse } from "csv-parse/sync";
import { UserError, messageOf } from "@/lib/core/errors";
import { listOf, quoted } from "@/lib/core/words";

export interface Table {
  /** As the file spells them. */
  headings: string[];
  /** Lower-case, with underscores for spaces and punctuation. */
  keys: string[];
  rows: { line: number; cells: string[] }[];
  delimiter: string;
}

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_TITLE_LINES = 30;
const OPTIONS = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: "\n" } as const;

const keyOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");

function splitLine(line: string, delimiter: string): string[] {
  try {
    return parse(line, { ...OPTIONS, delimiter, trim: delimiter !== "\t" })[0] ?? [];
  } catch {
    // A title may hold a stray quote. It is not the heading line either way.
    return [];
  }
}

function findHeadings(text: string, requiredKeys: string[]): { lineIndex: number; delimiter: string } {
  for (const [lineIndex, line] of text.split("\n", MOST_TITLE_LINES).entries()) {
    const delimiter = DELIMITERS.find((candidate) => {
      const keys = splitLine(line, candidate).map(keyOf);
      return requiredKeys.every((key) => keys.includes(key));
    });
    if (delimiter) return { lineIndex, delimiter };
  }
  if (text.trim() === "") throw new UserError("The file is empty.");
  throw new UserError(
    `None of the first ${MOST_TITLE_LINES} lines names the columns ${listOf(requiredKeys)}. Add a line of headings.`,
  );
}

/** Reads delimited text, passing over titles above the headings and blank rows. */
export function readTable(text: string, requiredKeys: string[]): Table {
  const { lineIndex, delimiter } = findHeadings(text, requiredKeys);
  const body = text
    .split("\n")
    .map((line, index) => (index < lineIndex ? "" : line))
    .join("\n");
  let records: { record: string[]; info: { lines: number } }[];
  try {
    records = parse(body, { ...OPTIONS, delimiter, trim: delimiter !== "\t", info: true }) as unknown as typeof records;
  } catch (error) {
    throw new UserError(`The file cannot be read as a table. ${messageOf(error)}.`);
  }

  const [first, ...rows] = records
    .map(({ record, info }) => ({ line: info.lines, cells: record.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean));
  const cells = first?.cells ?? [];
  const headings = cells.slice(0, cells.findLastIndex(Boolean) + 1);
  const keys = headings.map(keyOf);
  const repeated = keys.find((key, index) => key !== "" && keys.indexOf(key) !== index);
  if (repeated)
    throw new UserError(`Line ${lineIndex + 1}: two columns are named ${quoted(repeated)}. Remove or rename one.`);
  return { headings, keys, rows, delimiter };
}

/** Spreadsheets that save with semicolons often write 31,000 as 31.000, and 31.5 as 31,5. */
export function checkUnambiguous({ delimiter }: Table, column: string, cell: string): void {
  if (delimiter === ";" && /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) {
    throw new UserError(
      `${column}: in a file with semicolons, ${quoted(cell)} could be thousands or a fraction. Write it without separators, or save the file with commas.`,
    );
  }
}

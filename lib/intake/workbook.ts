import { SaxesParser, type SaxesTagPlain } from "saxes";
import yauzl from "yauzl";
import { addDays } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { UserError, messageOf } from "@/lib/core/errors";
import { LIMITS, tooManyRows } from "./limits";
import type { Source } from "./source";

// Streams an .xlsx sheet as text cells. The workbook libraries load a sheet whole, and fail well short of a million rows.

export interface SheetRow {
  line: number;
  cells: string[];
}

interface XmlHandlers {
  open?(name: string, attributes: Record<string, string>): void;
  close?(name: string, text: string): void;
}

interface Archive {
  /** Parses one part, pausing after each piece. A missing part gives nothing. */
  parse(part: string, handlers: XmlHandlers): AsyncGenerator<void>;
}

const unreadable = (cause: string): UserError =>
  new UserError(`This workbook cannot be read (${cause}). Save it again as .xlsx, or as CSV.`);
const localName = (tag: SaxesTagPlain): string => tag.name.replace(/^.*:/, "");

async function openArchive(source: Source): Promise<Archive> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > LIMITS.workbookMb * 1_000_000)
      throw new UserError(`A workbook can be at most ${LIMITS.workbookMb} MB. Save it as CSV instead.`);
  }
  const entries = new Map<string, yauzl.Entry>();
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    yauzl.fromBuffer(Buffer.concat(chunks), (error, opened) => {
      if (error) return reject(unreadable(error.message));
      opened.on("entry", (entry: yauzl.Entry) => entries.set(entry.fileName, entry));
      opened.on("error", (failure) => reject(unreadable(messageOf(failure)))).on("end", () => resolve(opened));
    });
  });
  if (
    [...entries.values()].reduce((total, entry) => total + entry.uncompressedSize, 0) >
    LIMITS.unpackedWorkbookMb * 1_000_000
  ) {
    throw new UserError(`This workbook unpacks to more than ${LIMITS.unpackedWorkbookMb} MB. Save it as CSV instead.`);
  }

  return {
    async *parse(part, handlers) {
      const entry = entries.get(part);
      if (!entry) return;
      const parser = new SaxesParser();
      let text = "";
      parser.on("text", (more) => (text += more));
      parser.on("cdata", (more) => (text += more));
      parser.on("opentag", (tag) => {
        text = "";
        handlers.open?.(localName(tag), tag.attributes);
      });
      parser.on("closetag", (tag) => handlers.close?.(localName(tag), text));
      try {
        const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
          zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
        );
        const decoder = new TextDecoder();
        for await (const piece of stream) {
          parser.write(decoder.decode(piece as Buffer, { stream: true }));
          yield;
        }
        parser.close();
      } catch (error) {
        throw error instanceof UserError ? error : unreadable(messageOf(error));
      }
    },
  };
}

async function parseWhole(archive: Archive, part: string, handlers: XmlHandlers): Promise<void> {
  const parsing = archive.parse(part, handlers);
  while (!(await parsing.next()).done);
}

const BUILT_IN_DATE_FORMATS = [14, 15, 16, 17, 22];

/** Each cell style's number format. Excel's own date formats all become "d". */
async function formatsOf(archive: Archive): Promise<string[]> {
  const codes = new Map(BUILT_IN_DATE_FORMATS.map((id) => [String(id), "d"]));
  const formats: string[] = [];
  let isCellStyle = false;
  await parseWhole(archive, "xl/styles.xml", {
    open(name, { numFmtId = "", formatCode = "" }) {
      if (name === "numFmt") codes.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ""));
      if (name === "cellXfs" || name === "cellStyles") isCellStyle = name === "cellXfs";
      if (name === "xf" && isCellStyle) formats.push(codes.get(numFmtId) ?? "");
    },
  });
  return formats;
}

// Excel writes a character that XML cannot hold, such as a line break's CR, as _x000D_.
const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) =>
    code === "000D" || code === "0000" ? "" : String.fromCharCode(parseInt(code, 16)),
  );

async function sharedStringsOf(archive: Archive): Promise<string[]> {
  const strings: string[] = [];
  let [current, isPhonetic] = ["", false];
  await parseWhole(archive, "xl/sharedStrings.xml", {
    open: (name) => (isPhonetic ||= name === "rPh"),
    close(name, text) {
      if (name === "t" && !isPhonetic) current += text;
      if (name !== "si") return;
      strings.push(unescaped(current));
      [current, isPhonetic] = ["", false];
    },
  });
  return strings;
}

/** A number as its cell shows it, where that matters: a date, or a code padded with zeros. */
function numberText(stored: string, format: string, is1904: boolean): string {
  if (!/^-?[\d.]+(e[+-]?\d{1,3})?$/i.test(stored)) return stored;
  // Excel keeps 15 digits. The rest of a stored 0.30000000000000004 is binary noise, and a longer code has lost its end.
  const value = decimal(stored).toSignificantDigits(15);
  if (value.abs().gte("1e15")) return value.toExponential().toUpperCase();
  if (/[dy]/i.test(format) && value.gt(60) && value.lt(110_000))
    return addDays(is1904 ? "1904-01-01" : "1899-12-30", Number(value.floor().toFixed()));
  return /^0+$/.test(format) && value.isInteger() && value.gte(0)
    ? value.toFixed().padStart(format.length, "0")
    : value.toDecimalPlaces(10).toFixed();
}

const columnOf = (reference: string): number =>
  [...reference.replace(/\d/g, "")].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;

export interface Workbook {
  /** The visible sheets' names. */
  sheets: string[];
  rows(sheet: string): AsyncGenerator<SheetRow>;
}

export async function openWorkbook(source: Source): Promise<Workbook> {
  const archive = await openArchive(source);
  const [targets, relations] = [new Map<string, string>(), new Map<string, string>()];
  let is1904 = false;
  await parseWhole(archive, "xl/_rels/workbook.xml.rels", {
    open: (_, { Id = "", Target = "" }) => targets.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`),
  });
  await parseWhole(archive, "xl/workbook.xml", {
    open(name, attributes) {
      if (name === "workbookPr") is1904 = ["1", "true"].includes(attributes.date1904 ?? "");
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      if (name === "sheet" && id && (attributes.state ?? "visible") === "visible")
        relations.set(attributes.name ?? "", id);
    },
  });
  if (relations.size === 0)
    throw new UserError("This is a zip file or another kind of document, not an .xlsx workbook.");
  const [formats, strings] = [await formatsOf(archive), await sharedStringsOf(archive)];

  async function* rows(sheet: string): AsyncGenerator<SheetRow> {
    const ready: SheetRow[] = [];
    let row: SheetRow = { line: 0, cells: [] };
    let [cell, value]: [Record<string, string>, string] = [{}, ""];
    const parsing = archive.parse(targets.get(relations.get(sheet) ?? "") ?? "", {
      open(name, attributes) {
        if (name === "row") row = { line: Number(attributes.r) || row.line + 1, cells: [] };
        if (name === "c") [cell, value] = [attributes, ""];
        if (row.line > LIMITS.rows) throw tooManyRows();
      },
      close(name, text) {
        if (name === "v" || name === "t") value += text;
        if (name === "row") ready.push({ line: row.line, cells: Array.from(row.cells, (each) => each ?? "") });
        if (name !== "c") return;
        const column = cell.r ? columnOf(cell.r) : row.cells.length;
        const isNumber = (cell.t ?? "n") === "n";
        const shown =
          cell.t === "s"
            ? (strings[Number(value)] ?? "")
            : isNumber
              ? numberText(value, formats[Number(cell.s)] ?? "", is1904)
              : unescaped(value);
        if (column < LIMITS.columns) row.cells[column] = shown;
      },
    });
    while (!(await parsing.next()).done) yield* ready.splice(0);
    yield* ready;
  }
  return { sheets: [...relations.keys()], rows };
}

import writeExcelFile, { type Cell as SheetCell } from "write-excel-file/node";
import type { Office } from "@/lib/access/office";
import { startCsv, toCsv } from "@/lib/core/csv";
import { toDbDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import { formatCount } from "@/lib/core/words";
import { type Column, type ListRow, isNumberColumn } from "@/lib/lists/list";
import { cellText } from "@/lib/lists/read-list";
import {
  type ReportResult,
  type ReportView,
  allReportRows,
  columnsOf,
  describeView,
  runReport,
  totalsLine,
} from "./run-report";

/** Workbooks and PDFs are built in memory. CSV streams, and has no limit. */
export const MOST_REPORT_ROWS = { xlsx: 50_000, pdf: 5000 };

/** Plain rows with no title or total, as another program wants them. */
export async function* reportCsv(office: Office, view: ReportView): AsyncGenerator<string> {
  const columns = columnsOf(view);
  yield startCsv([columns.map(({ label }) => label)]);
  for await (const rows of allReportRows(office, view))
    yield toCsv(rows.map((row) => columns.map((column) => cellText(row, column, office.utility.timeZone, true))));
}

export async function wholeReport(
  office: Office,
  view: ReportView,
  format: keyof typeof MOST_REPORT_ROWS,
): Promise<ReportResult> {
  const result = await runReport(office, view, MOST_REPORT_ROWS[format]);
  if (result.count > result.rows.length)
    throw new UserError(
      `This has ${formatCount(result.count)} rows, and this kind of file takes ${formatCount(MOST_REPORT_ROWS[format])}. Use CSV, or a shorter period.`,
    );
  return result;
}

/** Text goes in as a string cell, which a spreadsheet never runs as a formula. */
function sheetCell(row: ListRow, column: Column, timeZone: string): SheetCell {
  const text = cellText(row, column, timeZone, true);
  if (!text) return null;
  if (column.kind === "money") return { type: Number, value: Number(text), format: "#,##0.00" };
  if (column.kind === "number")
    return { type: Number, value: Number(text), format: decimal(text).isInteger() ? "#,##0" : "#,##0.0#" };
  if (column.kind === "date" || column.kind === "month")
    return { type: Date, value: toDbDate(text), format: column.kind === "date" ? "m/d/yyyy" : "mmm yyyy" };
  return { type: String, value: text };
}

export async function reportWorkbook(office: Office, view: ReportView): Promise<Uint8Array<ArrayBuffer>> {
  const { name, timeZone } = office.utility;
  const [columns, result] = [columnsOf(view), await wholeReport(office, view, "xlsx")];
  const bold = { fontWeight: "bold" } as const;
  const heading: SheetCell[][] = [
    [{ type: String, value: `${name}: ${view.report.name}`, ...bold }],
    [{ type: String, value: describeView(office, view, result.rows[0]) }],
    columns.map((column) => ({
      type: String,
      value: column.label,
      align: isNumberColumn(column) ? "right" : "left",
      ...bold,
    })),
  ];
  const totals = columns.map((column, index): SheetCell => {
    const cell = index === 0 ? { type: String, value: "Total" } : sheetCell(totalsLine(result), column, timeZone);
    return cell && { ...(cell as object), ...bold };
  });
  const rows = result.rows.map((row) => columns.map((column) => sheetCell(row, column, timeZone)));
  const layout = {
    sheet: "Report",
    stickyRowsCount: heading.length,
    columns: columns.map(({ kind = "text" }) => ({ width: kind === "text" || kind === "lines" ? 32 : 16 })),
  };
  return new Uint8Array(await writeExcelFile([...heading, ...rows, totals], layout).toBuffer());
}

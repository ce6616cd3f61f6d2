import type { Office } from "@/lib/access/office";
import { formatDate } from "@/lib/core/dates";
import { type Column, type ListRow, isNumberColumn } from "@/lib/lists/list";
import { cellText } from "@/lib/lists/read-list";
import { wholeReport } from "@/lib/reports/report-files";
import { type ReportView, columnsOf, describeView, totalsLine } from "@/lib/reports/run-report";
import { type Cell, INK, Pdf, type PdfBytes, type TextStyle } from "./pdf";

const GUTTER = 0.012;
const TYPE_SIZE = 8;
const MOST_LINES_IN_CELL = 12;

/** Each column gets room in proportion to its longest text, within limits. */
function sharesOf(columns: Column[], lines: string[][]): number[] {
  const weights = columns.map(({ kind = "text", label }, index) => {
    const longest = Math.max(
      6,
      ...label.split(" ").map((word) => word.length),
      ...lines.map((line) => line[index]?.length ?? 0),
    );
    return Math.min(longest, kind === "lines" ? 60 : kind === "text" ? 30 : 24) + 2;
  });
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => (weight / total) * (1 - GUTTER * (columns.length - 1)));
}

/** A row must fit on one page. */
function shortened(text: string): string {
  const kept = text.slice(0, 900).split("\n").slice(0, MOST_LINES_IN_CELL).join("\n");
  return kept === text ? text : `${kept}…`;
}

export async function reportPdf(office: Office, view: ReportView): Promise<PdfBytes> {
  const { name, timeZone } = office.utility;
  const [columns, result] = [columnsOf(view), await wholeReport(office, view, "pdf")];
  const textsOf = (row: ListRow): string[] => columns.map((column) => shortened(cellText(row, column, timeZone)));
  const [lines, totals] = [result.rows.map(textsOf), ["Total", ...textsOf(totalsLine(result)).slice(1)]];
  const shares = sharesOf(columns, [...lines, totals]);
  const cellsFor = (texts: string[], style: TextStyle = {}): Cell[] =>
    columns.flatMap((column, index): Cell[] => [
      {
        text: texts[index] ?? "",
        share: shares[index] ?? 0,
        size: TYPE_SIZE,
        align: isNumberColumn(column) ? "right" : "left",
        ...style,
      },
      { text: "", share: GUTTER },
    ]);

  const pdf = new Pdf(`${name}: ${view.report.name}`, { isLandscape: columns.length > 5 });
  function drawHeadings(): void {
    pdf.row(
      cellsFor(
        columns.map(({ label }) => label),
        { bold: true, color: INK.accent },
      ),
    );
    pdf.rule(INK.accent);
  }
  const scope = describeView(office, view, result.rows[0]);
  pdf.paragraph(view.report.name, { size: 15, bold: true });
  pdf.paragraph(`${name} · ${scope}`, { color: INK.muted });
  pdf.y += 10;
  drawHeadings();
  for (const cells of [...lines.map((line) => cellsFor(line)), cellsFor(totals, { bold: true })]) {
    if (pdf.y + pdf.heightOfRow(cells) > pdf.bottom) {
      pdf.newPage();
      drawHeadings();
    }
    pdf.row(cells);
    pdf.rule();
  }
  pdf.y += 8;
  pdf.paragraph(view.report.note, { size: TYPE_SIZE, color: INK.muted });
  return pdf.finish(`${name} · ${view.report.name} · printed ${formatDate(office.today)}`);
}

import { clsx } from "clsx";
import type { ReactNode } from "react";
import { cellClass } from "@/components/ui/data-list";
import { Link } from "@/components/ui/link";
import { Table, Td, Th } from "@/components/ui/table";
import { type ListRow, isNumberColumn } from "@/lib/lists/list";
import { cellText } from "@/lib/lists/read-list";
import { type ReportResult, type ReportRow, type ReportView, columnsOf, totalsLine } from "@/lib/reports/run-report";
import { type SearchParams, withParams } from "@/lib/web/page-props";
import type { Staff } from "@/lib/web/session";

export function ReportTable({
  staff,
  view,
  result,
  searchParams,
}: {
  staff: Staff;
  view: ReportView;
  result: ReportResult;
  searchParams: SearchParams;
}): ReactNode {
  const columns = columnsOf(view);
  const hrefOf = (row: ReportRow): string | null =>
    view.byAccount ? row.href && staff.href(row.href) : withParams(searchParams, { group: row.groupKey, page: null });
  function cells(row: ListRow, first: (text: string) => ReactNode): ReactNode {
    return columns.map((column, index) => {
      const text = cellText(row, column, staff.utility.timeZone);
      return (
        <Td key={column.key} isNumber={isNumberColumn(column)} className={cellClass(column)}>
          {index === 0 ? first(text) : text}
        </Td>
      );
    });
  }
  return (
    <Table
      label={view.report.name}
      head={columns.map((column) => (
        <Th key={column.key} isNumber={isNumberColumn(column)}>
          {column.label}
        </Th>
      ))}
    >
      {result.rows.map((row, index) => {
        const href = hrefOf(row);
        return (
          <tr key={index} className={clsx(href && "relative hover:bg-canvas")}>
            {cells(row, (text) =>
              href ? (
                <Link href={href} className="link after:absolute after:inset-0">
                  {text}
                </Link>
              ) : (
                text
              ),
            )}
          </tr>
        );
      })}
      <tr className="bg-canvas font-semibold">
        {cells(totalsLine(result), () => (result.count > result.rows.length ? "Total, all pages" : "Total"))}
      </tr>
    </Table>
  );
}

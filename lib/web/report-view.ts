import type { CalendarDate, DateRange } from "@/lib/core/dates";
import { found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { type Report, totaledByFund } from "@/lib/reports/report";
import { usualRanges } from "@/lib/reports/report-ranges";
import type { ReportView } from "@/lib/reports/run-report";
import { type SearchParams, textParam } from "./page-props";

/** What the address says to show. A date that cannot be read gives an error, never a report for another period. */
export function reportViewFrom(
  report: Report,
  params: SearchParams,
  today: CalendarDate,
): ReportView & { errors: Partial<DateRange> } {
  const range = { ...found(usualRanges(report, today)[0], "period")[1] };
  const errors: Partial<DateRange> = {};
  for (const end of report.span === "day" ? (["to"] as const) : (["from", "to"] as const)) {
    if (params[end] === undefined) continue;
    const typed = field.date.safeParse(textParam(params, end));
    if (typed.success) range[end] = typed.data;
    else errors[end] = typed.error.issues[0]?.message;
  }
  if (report.span !== "day" && range.from > range.to) errors.to ??= "The last day is before the first.";
  const group = textParam(params, "group") || null;
  const by = textParam(params, "by");
  return {
    report: by === "fund" && report.hasFundTotals ? totaledByFund(report) : report,
    range,
    group,
    byAccount: Boolean(group) || (by ? by === "account" : report.opensOnAccounts === true),
    errors,
  };
}

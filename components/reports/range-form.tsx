import NextForm from "next/form";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { DateField } from "@/components/ui/fields";
import { Pills } from "@/components/ui/tabs";
import { type CalendarDate, type DateRange, typedDate } from "@/lib/core/dates";
import { usualRanges } from "@/lib/reports/report-ranges";
import type { ReportView } from "@/lib/reports/run-report";
import { type SearchParams, textParam, withParams } from "@/lib/web/page-props";

export function RangeForm({
  view,
  errors,
  today,
  searchParams,
}: {
  view: ReportView;
  errors: Partial<DateRange>;
  today: CalendarDate;
  searchParams: SearchParams;
}): ReactNode {
  const { report, range } = view;
  const isOneDay = report.span === "day";
  const shown = (end: keyof DateRange): string => (errors[end] ? textParam(searchParams, end) : typedDate(range[end]));
  return (
    <div className="flex flex-wrap items-start gap-x-5 gap-y-2 print:hidden">
      <NextForm key={shown("from") + shown("to")} action="" className="flex flex-wrap items-start gap-2 [&>div]:w-32">
        <input type="hidden" name="by" value={textParam(searchParams, "by")} />
        {!isOneDay && <DateField name="from" label="From" defaultValue={shown("from")} error={errors.from} />}
        <DateField name="to" label={isOneDay ? "At the end of" : "To"} defaultValue={shown("to")} error={errors.to} />
        <Button type="submit" className="mt-6">
          Show
        </Button>
      </NextForm>
      <div className="mt-6.5">
        <Pills
          label="Usual dates"
          tabs={usualRanges(report, today).map(([label, { from, to }]) => ({
            label,
            href: withParams(searchParams, { from: isOneDay ? null : from, to, page: null, group: null }),
            isCurrent: to === range.to && (isOneDay || from === range.from),
          }))}
        />
      </div>
    </div>
  );
}

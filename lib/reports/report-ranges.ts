import { type CalendarDate, type DateRange, addMonths, monthOf, withDay, yearOf } from "@/lib/core/dates";
import type { Report } from "./report";

export const monthContaining = (date: CalendarDate): DateRange => ({ from: withDay(date, 1), to: withDay(date, 31) });

export const lastTwelveMonths = (today: CalendarDate): DateRange => ({
  from: addMonths(withDay(today, 1), -11),
  to: withDay(today, 31),
});

/** The usual choices, the default first. */
export function usualRanges({ span }: Report, today: CalendarDate): [label: string, range: DateRange][] {
  const year = yearOf(today);
  const lastMonth = monthContaining(addMonths(withDay(today, 1), -1));
  const lastYear = { from: `${year - 1}-01-01`, to: `${year - 1}-12-31` };
  if (span === "day")
    return [
      ["Today", { from: today, to: today }],
      ["End of last month", lastMonth],
      ["End of last year", lastYear],
    ];
  const months: [string, DateRange][] = [
    ["Last month", lastMonth],
    ["This month", monthContaining(today)],
  ];
  const years: [string, DateRange][] = [
    ["12 months", lastTwelveMonths(today)],
    ["Last year", lastYear],
  ];
  // In December, this year is the last twelve months.
  if (monthOf(today) < 12) years.splice(1, 0, ["This year", { from: `${year}-01-01`, to: `${year}-12-31` }]);
  return span === "month" ? [...months, ...years] : [...years, ...months];
}

/** The first days of this month and those before it, latest first. */
export const recentMonths = (today: CalendarDate, count: number): CalendarDate[] =>
  Array.from({ length: count }, (_, back) => addMonths(withDay(today, 1), -back));

import { type CalendarDate, type DateRange, addDays, yearOf } from "@/lib/core/dates";
import type { FactDefinition, FactDefinitions, FactValues } from "./facts";

/** The dates that a bill has, any of which may decide its season. */
export interface BillDates {
  /** The first day of the part being priced. */
  day: CalendarDate | undefined;
  served: DateRange | null;
  billedOn: CalendarDate | undefined;
}

function seasonOn({ choices = [] }: FactDefinition, date: CalendarDate): string | undefined {
  const inOrder = choices.toSorted((a, b) => (a.starts ?? "").localeCompare(b.starts ?? ""));
  // Before the year's first season begins, last year's last is still running.
  return (inOrder.findLast(({ starts = "" }) => starts <= date.slice(5)) ?? inOrder.at(-1))?.value;
}

function decidingDate(
  { decided_by: rule }: FactDefinition,
  { day, served, billedOn }: BillDates,
): CalendarDate | undefined {
  if (!served) return billedOn;
  if (rule === "bill-date") return billedOn ?? addDays(served.to, 1);
  return rule === "first-day" ? served.from : rule === "last-day" ? served.to : day;
}

/** The value of each seasonal fact, where the dates give one. */
export function seasonsOf(definitions: FactDefinitions, dates: BillDates): FactValues {
  const values: FactValues = {};
  for (const [name, fact] of Object.entries(definitions)) {
    const date = fact.source === "season" && decidingDate(fact, dates);
    const season = date && seasonOn(fact, date);
    if (season) values[name] = season;
  }
  return values;
}

/** The days on which a season that goes by the day begins, in the years that a range touches. */
export function seasonStarts(definitions: FactDefinitions, { from, to }: DateRange): CalendarDate[] {
  return Object.values(definitions)
    .filter(({ source, decided_by: rule = "days" }) => source === "season" && rule === "days")
    .flatMap(({ choices = [] }) =>
      Array.from({ length: yearOf(to) - yearOf(from) + 1 }, (_, index) =>
        choices.map(({ starts }) => `${yearOf(from) + index}-${starts}`),
      ).flat(),
    );
}

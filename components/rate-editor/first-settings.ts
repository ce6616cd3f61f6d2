import type { CalendarDate } from "@/lib/core/dates";
import { type DataSet, asSet } from "@/lib/rating/book-data";
import type { FeeUse } from "@/lib/rating/rate-book";
import { entryNames } from "./editing";

// How a new schedule or fee starts, going by its name. Each guess shows in its form, to be changed.

const UNMETERED = /trash|garbage|refuse|sanitation|solid waste|recycl|storm|flat|unmetered|non-metered/i;

const USES: [RegExp, FeeUse][] = [
  [/\b(returned|bounced|bad) check|\bnsf\b/i, "returned-check"],
  [/certif/i, "certification"],
];

// Whole words, since Wastewater is no Water.
const fundNamedIn = (data: DataSet, name: string): string | undefined =>
  entryNames(data.funds).find(([, fund = ""]) =>
    ` ${name.toLowerCase().replace(/\W/g, " ")} `.includes(` ${fund.toLowerCase()} `),
  )?.[0];

/** One whose name says no fund is left without, so that nobody's trash is booked as water unawares. */
export function newSchedule(name: string, data: DataSet, effective: CalendarDate): DataSet {
  const others = Object.values(asSet(data.schedules)).map(asSet);
  const unit = asSet(others.find(({ usage }) => usage)?.usage).unit ?? "gallons";
  return {
    name,
    fund: fundNamedIn(data, name),
    frequency: others[0]?.frequency ?? asSet(Object.values(asSet(data.cycles))[0]).frequency ?? "quarterly",
    usage: UNMETERED.test(name) ? undefined : { unit },
    versions: [{ effective, charges: [] }],
  };
}

export function newFee(name: string, data: DataSet, effective: CalendarDate): DataSet {
  const taken = Object.values(asSet(data.fees)).map((fee) => asSet(fee).used_for);
  return {
    name,
    fund: fundNamedIn(data, name) ?? entryNames(data.funds)[0]?.[0],
    used_for: USES.find(([words, use]) => words.test(name) && !taken.includes(use))?.[1],
    versions: [{ effective, charges: [{ kind: "flat", label: name }] }],
  };
}

import { factsOn } from "@/lib/accounts/dated-facts";
import type { Frequency } from "@/lib/core/calendar";
import { own } from "@/lib/core/collections";
import { type CalendarDate, type DateRange, addDays, splitRange } from "@/lib/core/dates";
import { sum } from "@/lib/core/decimal";
import { type MeterUsage, isInService, totalUsage } from "@/lib/metering/measure";
import type { MeterRole } from "@/lib/metering/vocabulary";
import type { FactSource, FactValues } from "@/lib/rating/facts";
import type { RatingRequest } from "@/lib/rating/rate";
import type { RateBook, Schedule } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import type { Premises, ServiceToBill, UnitRecord } from "./load-accounts";

interface Subject {
  book: RateBook;
  schedule: Schedule;
  frequency: Frequency;
  account: Premises;
  service: ServiceToBill;
  served: DateRange;
  meters: MeterUsage[];
}

function unitsOn({ book, account, served }: Subject, date: CalendarDate): UnitRecord[] {
  // Under `next-period`, a unit removed partway through still counts to the period's end.
  const countedUntil = book.rules.unit_removal === "next-period" ? served.from : date;
  const begun = account.units.filter(({ startsOn }) => !startsOn || startsOn <= date);
  const isRestored = ({ label, endsOn }: UnitRecord): boolean =>
    begun.some((other) => other.label === label && endsOn && other.startsOn && other.startsOn > endsOn);
  return begun.filter((unit) => !unit.endsOn || (unit.endsOn >= countedUntil && !isRestored(unit)));
}

function meteredAs(role: MeterRole, { meters, schedule }: Subject): string | undefined {
  const inRole = meters.filter((meter) => meter.role === role);
  return schedule.usage && inRole.length > 0 ? totalUsage(inRole, { unit: schedule.usage.unit }).toFixed() : undefined;
}

function averageSample(name: string, { account, served }: Subject): string | undefined {
  const values = account.samples
    .filter((each) => each.name === name && each.sampledOn >= served.from && each.sampledOn <= served.to)
    .map(({ value }) => value);
  return values.length > 0 ? sum(values).div(values.length).toDecimalPlaces(4).toFixed() : undefined;
}

function sourcedValue(name: string, source: FactSource, subject: Subject, date: CalendarDate): string | undefined {
  if (source === "lab-samples") return averageSample(name, subject);
  if (source === "frequency") return subject.frequency;
  if (source === "deduct-meters") return meteredAs("deduct", subject);
  if (source === "wastewater-meters") return meteredAs("wastewater", subject);
  if (subject.account.units.length === 0) return undefined;

  const units = unitsOn(subject, date);
  const residential = units.filter(({ kind }) => kind === "residential");
  if (source === "units") return String(units.length);
  if (source === "residential-units") return String(residential.length);
  if (source === "commercial-units") return String(units.length - residential.length);
  const isMetered = subject.account.meters.some((meter) => meter.role === "main" && isInService(meter, subject.served));
  return sum((source === "unmetered-edus" && isMetered ? residential : units).map(({ edus }) => edus)).toFixed();
}

/** The facts that the schedule reads, on the first day served and after each change. A typed value beats any source but a lab. */
export function gatherFacts(subject: Subject): Pick<RatingRequest, "facts" | "factChanges"> {
  const definitions = Object.entries(factsOf(subject.book, subject.schedule));
  if (definitions.length === 0) return { facts: {} };

  function valuesOn(date: CalendarDate): FactValues {
    const typed = factsOn(subject.service.facts, date);
    return Object.fromEntries(
      definitions.flatMap(([name, { source }]) => {
        const sourced = source && sourcedValue(name, source, subject, date);
        const value = source === "lab-samples" ? (sourced ?? own(typed, name)) : (own(typed, name) ?? sourced);
        return value === undefined ? [] : [[name, value]];
      }),
    );
  }

  const changeDates = [
    ...subject.service.facts.map(({ effectiveOn }) => effectiveOn),
    ...subject.account.units.flatMap(({ startsOn, endsOn }) =>
      [startsOn ?? [], endsOn ? addDays(endsOn, 1) : []].flat(),
    ),
  ];
  const changes = splitRange(subject.served, changeDates)
    .slice(1)
    .map(({ from }) => ({ from, facts: valuesOn(from) }));
  return { facts: valuesOn(subject.served.from), factChanges: changes.length > 0 ? changes : undefined };
}

import { type CalendarDate, fromDbDate } from "@/lib/core/dates";
import type { ServiceFact } from "@/lib/platform/database";
import type { FactValues } from "@/lib/rating/facts";

export interface DatedFact {
  name: string;
  effectiveOn: CalendarDate;
  value: string | null;
}

export const datedFacts = (rows: ServiceFact[]): DatedFact[] =>
  rows.map(({ name, value, effectiveOn }) => ({ name, value, effectiveOn: fromDbDate(effectiveOn) }));

export function factsOn(facts: DatedFact[], date: CalendarDate): FactValues {
  const inOrder = facts
    .filter(({ effectiveOn }) => effectiveOn <= date)
    .sort((a, b) => a.effectiveOn.localeCompare(b.effectiveOn));
  const latest = new Map(inOrder.map(({ name, value }) => [name, value]));
  return Object.fromEntries([...latest].filter((entry): entry is [string, string] => entry[1] !== null));
}

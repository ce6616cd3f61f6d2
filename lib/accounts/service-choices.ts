import type { Office } from "@/lib/access/office";
import type { CalendarDate } from "@/lib/core/dates";
import type { VolumeUnit } from "@/lib/core/units";
import { type FactDefinitions, isTypedOnService } from "@/lib/rating/facts";
import { factsOf } from "@/lib/rating/references";
import { cyclesOf } from "@/lib/utilities/cycles";
import { currentRateBook } from "@/lib/utilities/rate-books";

/** What a form needs to put a schedule on an account. */
export interface ServiceChoice {
  code: string;
  name: string;
  unit: VolumeUnit | null;
  facts: FactDefinitions;
  /** The cycles that can bill it, the likeliest first, each with the first day that it will next bill. */
  cycles: { id: string; name: string; nextBilledDay: CalendarDate }[];
}

export async function serviceChoices(office: Office): Promise<ServiceChoice[]> {
  const { book } = await currentRateBook(office);
  const cycles = await cyclesOf(office);
  return Object.entries(book.schedules).map(([code, schedule]) => {
    const isMeantFor = (cycleCode: string): number =>
      Number(book.cycles[cycleCode]?.schedules?.includes(code) ?? false);
    return {
      code,
      name: schedule.name,
      unit: schedule.usage?.unit ?? null,
      facts: Object.fromEntries(Object.entries(factsOf(book, schedule)).filter(([, fact]) => isTypedOnService(fact))),
      cycles: cycles
        .filter(({ frequency }) => schedule.frequency.includes(frequency))
        .sort((a, b) => isMeantFor(b.code) - isMeantFor(a.code))
        .map(({ id, name, period }) => ({ id, name, nextBilledDay: period.from })),
    };
  });
}

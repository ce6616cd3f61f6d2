import { z } from "zod";
import { type Snapshot, audit } from "@/lib/access/audit";
import { type Office, scoped } from "@/lib/access/office";
import { own } from "@/lib/core/collections";
import { type CalendarDate, formatDate, fromDbDate, toDbDate } from "@/lib/core/dates";
import { UserError, found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { withAccount } from "@/lib/ledger/locks";
import type { ServiceFact } from "@/lib/platform/database";
import {
  type FactDefinition,
  type FactValues,
  canonicalFact,
  describeFact,
  isTypedOnService,
} from "@/lib/rating/facts";
import { findTariff } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { currentRateBook } from "@/lib/utilities/rate-books";
import { billedThrough } from "./billed-days";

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

function typedValue(name: string, fact: FactDefinition, text: string | undefined): string | null {
  try {
    if (text?.trim()) return canonicalFact(fact, text);
    if (fact.optional || fact.default || fact.source) return null;
    throw new UserError("This is required.");
  } catch (error) {
    throw error instanceof UserError ? new UserError(error.message, { field: `facts.${name}` }) : error;
  }
}

export const serviceFactsInput = z.object({ serviceId: field.id, effectiveOn: field.date, facts: field.group });

/** Sets a service's facts from a date on. Earlier days keep the values that they had. */
export async function setServiceFacts(
  office: Office,
  { serviceId, effectiveOn, facts }: z.output<typeof serviceFactsInput>,
): Promise<void> {
  const { accountId, schedule, startsOn } = found(
    await office.db.service.findFirst(scoped(office, serviceId)),
    "service",
  );
  await withAccount(office, accountId, async (office, account) => {
    const { db } = office;
    const lastBilled = await billedThrough(db, serviceId);
    if (lastBilled && effectiveOn <= lastBilled)
      throw new UserError(`This service is billed through ${formatDate(lastBilled)}. Choose a later day.`, {
        field: "effectiveOn",
      });
    if (effectiveOn < fromDbDate(startsOn))
      throw new UserError(`The service starts on ${formatDate(startsOn)}. Choose that day or a later one.`, {
        field: "effectiveOn",
      });

    const { book } = await currentRateBook(office);
    const tariff = findTariff(book, schedule);
    const current = factsOn(datedFacts(await db.serviceFact.findMany({ where: { serviceId } })), effectiveOn);
    const [before, after]: [Snapshot, Snapshot] = [{}, {}];
    for (const [name, fact] of Object.entries(factsOf(book, tariff)).filter(([, each]) => isTypedOnService(each))) {
      const [was, value] = [own(current, name) ?? null, typedValue(name, fact, own(facts, name))];
      if (value === was) continue;
      const key = { serviceId, name, effectiveOn: toDbDate(effectiveOn) };
      await db.serviceFact.upsert({
        where: { serviceId_name_effectiveOn: key },
        create: { ...key, value, accountId, utilityId: office.utility.id },
        update: { value },
      });
      before[fact.label] = was && describeFact(fact, was);
      after[fact.label] = `${value ? describeFact(fact, value) : "None"} from ${formatDate(effectiveOn)}`;
    }
    await audit(office, {
      action: "Changed service details",
      subject: `Account ${account.number}, ${tariff.name}`,
      accountId,
      before,
      after,
    });
  });
}

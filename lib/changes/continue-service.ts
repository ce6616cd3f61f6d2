import type { Office } from "@/lib/access/office";
import { datedFacts, factsOn } from "@/lib/accounts/dated-facts";
import { writeService } from "@/lib/accounts/services";
import { listMissedRuns } from "@/lib/billing/missed-runs";
import { type CalendarDate, fromDbDate, fromDbDateOrNull, toDbDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import type { Service } from "@/lib/platform/database";

function inputOf(service: Service): Parameters<typeof writeService>[1] {
  const standingUsage = service.standingUsage && decimal(service.standingUsage);
  return {
    ...service,
    standingUsage,
    startsOn: fromDbDate(service.startsOn),
    endsOn: fromDbDateOrNull(service.endsOn),
    facts: {},
  };
}

export const runsOn = (service: Service, day: CalendarDate): boolean =>
  !service.endsOn || fromDbDate(service.endsOn) >= day;

/** The caller rebills. */
export async function setLastDay(office: Office, service: Service, endsOn: CalendarDate | null): Promise<void> {
  await writeService(office, { ...inputOf(service), endsOn });
}

/** Starts a service like an earlier one, with the same details. */
export async function continueService(
  office: Office,
  earlier: Service,
  changes: { startsOn: CalendarDate; endsOn?: CalendarDate | null; accountId?: string; cycleId?: string },
): Promise<Service> {
  const { serviceFact } = office.db;
  const facts = await serviceFact.findMany({ where: { serviceId: earlier.id } });
  const service = await writeService(office, {
    ...inputOf(earlier),
    ...changes,
    id: null,
    facts: factsOn(datedFacts(facts), changes.startsOn),
  });
  await serviceFact.createMany({
    data: facts
      .filter(({ effectiveOn }) => effectiveOn > toDbDate(changes.startsOn))
      .map(({ utilityId, name, value, effectiveOn }) => ({
        utilityId,
        name,
        value,
        effectiveOn,
        serviceId: service.id,
        accountId: service.accountId,
      })),
  });
  await listMissedRuns(office, service);
  return service;
}

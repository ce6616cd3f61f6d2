import { type Office, scoped } from "@/lib/access/office";
import { type CalendarDate, fromDbDateOrNull } from "@/lib/core/dates";
import { found } from "@/lib/core/errors";
import type { Prisma } from "@/lib/platform/database";

const include = {
  customer: true,
  property: { include: { owner: true, units: { orderBy: { id: "asc" } } } },
  services: { include: { cycle: true, facts: { orderBy: { effectiveOn: "asc" } } }, orderBy: { id: "asc" } },
  meters: {
    include: { master: true, readings: { orderBy: [{ closesOn: "desc" }, { id: "desc" }] } },
    orderBy: { id: "asc" },
  },
} satisfies Prisma.AccountInclude;

type Loaded = Prisma.AccountGetPayload<{ include: typeof include }>;

/** An account with everything set up on it. */
export interface AccountFile extends Loaded {
  services: (Loaded["services"][number] & { billedThrough: CalendarDate | null })[];
}

export async function accountFile(office: Office, id: string): Promise<AccountFile> {
  const account = found(await office.db.account.findFirst({ ...scoped(office, id), include }), "account");
  const billed = await office.db.invoiceService.groupBy({
    by: ["serviceId"],
    where: { accountId: id, withdrawal: null },
    _max: { servedTo: true },
  });
  const billedThrough = (serviceId: string): CalendarDate | null =>
    fromDbDateOrNull(billed.find((each) => each.serviceId === serviceId)?._max.servedTo);
  return {
    ...account,
    services: account.services.map((service) => ({ ...service, billedThrough: billedThrough(service.id) })),
  };
}

import type { Office } from "@/lib/access/office";
import { authorizationWords } from "@/lib/autopay/bank-fields";
import { saveBankSettings } from "@/lib/autopay/bank-settings";
import { addDays, toDbDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { sendReading } from "@/lib/metering/sent-readings";
import { encrypt } from "@/lib/platform/encryption";

// An invented number that passes the check digit.
const ROUTING = "123456780";
const ONE_IN = 9;

/** Written directly, since the office's own way would email invented people. */
export async function addOnlineCustomers(office: Office): Promise<void> {
  const { db, utility, today, now } = office;
  await saveBankSettings(office, {
    bankName: "Sample Bank",
    routing: ROUTING,
    companyName: "Sample utility",
    companyId: "1000000000",
    origin: "",
  });
  const accounts = await db.account.findMany({
    where: { utilityId: utility.id, closedOn: null, propertyId: { not: null } },
    include: { customer: true },
    orderBy: { number: "asc" },
    take: 200,
  });
  const onAutopay = accounts.filter(({ balance }, index) => index % ONE_IN === ONE_IN - 1 && balance.isZero());
  await db.autopay.createMany({
    data: onAutopay.map(({ id, number, customer }, index) => ({
      utilityId: utility.id,
      accountId: id,
      holder: customer.name,
      routing: ROUTING,
      bankAccount: encrypt(`9900${number}`),
      lastFour: number.slice(-4),
      type: "checking",
      ceiling: "600.00",
      authorization: authorizationWords(utility.name, number),
      authorizedBy: "On a signed form, entered by Sample clerk",
      authorizedAt: now,
      prenotedOn: index < 3 ? null : toDbDate(addDays(today, -30)),
    })),
  });
  const metered = await db.meter.findFirst({
    where: { utilityId: utility.id, role: "main", removedOn: null, readings: { some: {} } },
    include: { readings: { orderBy: { closesOn: "desc" }, take: 2 } },
    orderBy: { id: "desc" },
  });
  const [last, before] = metered?.readings ?? [];
  if (metered && last && before)
    await sendReading(office, {
      accountId: metered.accountId,
      meterId: metered.id,
      readOn: today,
      value: decimal(last.value).times(2).minus(decimal(before.value)),
    });
}

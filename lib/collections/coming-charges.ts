import type { Office } from "@/lib/access/office";
import { type CalendarDate, toDbDate } from "@/lib/core/dates";
import { type Payoff, payoffsOn } from "@/lib/ledger/payoff";

export const MOST_ACCOUNTS_PREVIEWED = 300;

export type ComingCharge = Payoff["notYetAssessed"][number] & { accountId: string; number: string; customer: string };

/** The penalties and interest that the nightly job will assess through `date` unless accounts pay first. */
export async function comingCharges(
  office: Office,
  date: CalendarDate,
): Promise<{ charges: ComingCharge[]; accountCount: number }> {
  const where = { utilityId: office.utility.id, assessOn: { lte: toDbDate(date) } };
  const accounts = await office.db.account.findMany({
    where,
    include: { customer: true },
    orderBy: [{ assessOn: "asc" }, { number: "asc" }],
    take: MOST_ACCOUNTS_PREVIEWED,
  });
  const payoffs = await payoffsOn(
    office,
    accounts.map(({ id }) => id),
    date,
    false,
  );
  const charges = accounts.flatMap(({ id, number, customer }) =>
    (payoffs.find(({ accountId }) => accountId === id)?.notYetAssessed ?? []).map((charge) => ({
      ...charge,
      accountId: id,
      number,
      customer: customer.name,
    })),
  );
  return { charges, accountCount: await office.db.account.count({ where }) };
}

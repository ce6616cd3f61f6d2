import { groupBy } from "@/lib/core/collections";
import type { CalendarDate } from "@/lib/core/dates";
import { type Decimal, lesser, sum } from "@/lib/core/decimal";
import { splitProRata } from "@/lib/core/money";
import type { Debt, Money, Owed } from "./history";

function placeInOrder(debt: Debt, money: Money, date: CalendarDate, hasBillToBeat: boolean): number {
  if (debt.kind === "service" || debt.kind === "opening") return money.paymentOrder === "interest_first" ? 2 : 1;
  if (money.paymentOrder === "bills_first") return 2;
  if (debt.kind === "interest") return money.paymentOrder === "interest_first" ? 0 : 1;
  // Someone who pays their statement on time must not be made late by a fee that it did not show.
  const isUnseen = !debt.statedOn || debt.statedOn > date;
  return isUnseen && hasBillToBeat ? 3 : 1;
}

/** Which debts `available` of this money pays on `date`. Debts of one rank and one day share it pro rata. */
export function allocate(
  money: Money,
  available: Decimal,
  owed: Owed[],
  date: CalendarDate,
): { owed: Owed; amount: Decimal }[] {
  const payable = owed.filter(
    ({ debt }) => money.kind !== "write_off" || (debt.fundId === money.fundId && date === money.effectiveOn),
  );
  const hasBillToBeat = owed.some(({ debt }) => debt.late && debt.late.graceUntil >= date);
  // Directed charges first; then a fund's own credit stays in that fund while it can; then the utility's order; then age.
  const rankOf = ({ debt }: Owed): string =>
    [
      money.firstChargeIds.includes(debt.id) ? 0 : 1,
      debt.fundId === money.fundId ? 0 : 1,
      placeInOrder(debt, money, date, hasBillToBeat),
      debt.effectiveOn,
      // Invoiced fees are paid in turn, so that a later one cannot take back money from a permit or an escrow.
      debt.feeInvoiceId ? debt.id : "",
    ].join();

  let left = available;
  return [...groupBy(payable, rankOf)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, peers]) => {
      const opens = peers.map(({ open }) => open);
      const paid = lesser(left, sum(opens));
      if (paid.isZero()) return [];
      const amounts = paid.eq(sum(opens)) ? opens : splitProRata(paid, opens);
      left = left.minus(paid);
      return peers.flatMap((peer, index) => (amounts[index]?.gt(0) ? { owed: peer, amount: amounts[index] } : []));
    });
}

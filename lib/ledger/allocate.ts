import { groupBy } from "@/lib/core/collections";
import { type CalendarDate, later } from "@/lib/core/dates";
import { type Decimal, decimal, lesser, sum } from "@/lib/core/decimal";
import { splitProRata } from "@/lib/core/money";

export interface OpenItem {
  id: string;
  openAmount: string;
  effectiveOn: CalendarDate;
}

export interface Share<Charge> {
  creditId: string;
  charge: Charge;
  amount: Decimal;
  effectiveOn: CalendarDate;
}

const oldestFirst = (a: OpenItem, b: OpenItem): number =>
  a.effectiveOn.localeCompare(b.effectiveOn) || a.id.localeCompare(b.id);

/** Applies one account's credits to its charges: oldest first, and pro rata among the charges of one day. */
export function allocate<Charge extends OpenItem>(credits: OpenItem[], charges: Charge[]): Share<Charge>[] {
  const owed = charges.toSorted(oldestFirst).map((charge) => ({ charge, open: decimal(charge.openAmount) }));
  const days = [...groupBy(owed, ({ charge }) => charge.effectiveOn).values()];
  const shares: Share<Charge>[] = [];
  for (const credit of credits.toSorted(oldestFirst)) {
    let left = decimal(credit.openAmount);
    for (const items of days) {
      const paid = lesser(left, sum(items.map(({ open }) => open)));
      if (paid.isZero()) continue;
      splitProRata(
        paid,
        items.map(({ open }) => open),
      ).forEach((amount, index) => {
        const item = items[index];
        if (!item || amount.isZero()) return;
        item.open = item.open.minus(amount);
        shares.push({
          creditId: credit.id,
          charge: item.charge,
          amount,
          effectiveOn: later(credit.effectiveOn, item.charge.effectiveOn),
        });
      });
      left = left.minus(paid);
    }
  }
  return shares;
}

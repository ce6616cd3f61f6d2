import { type CalendarDate, addDays, addMonths, formatDate } from "@/lib/core/dates";
import { ZERO, formatNumber } from "@/lib/core/decimal";
import { formatMoney, roundToCents } from "@/lib/core/money";
import type { Debt, Exemption, LateCharge, Owed } from "./history";

/** Tracks which penalties have fallen during a replay. */
export class Penalties {
  private readonly timesLate = new Map<Debt, number>();

  constructor(private readonly exemptions: Exemption[]) {}

  /** The day of the debt's next penalty, if it stays unpaid. */
  nextOn(debt: Debt): CalendarDate | null {
    const times = this.timesLate.get(debt) ?? 0;
    if (!debt.late?.terms.penalty || (times > 0 && debt.late.terms.penalty.repeats === "never")) return null;
    return addDays(times > 0 ? addMonths(debt.late.graceUntil, times) : debt.late.graceUntil, 1);
  }

  /** The penalties that fall as `date` begins. */
  assess(owed: Owed[], date: CalendarDate): LateCharge[] {
    const isExempt = this.exemptions.some(({ from, to }) => from <= date && date <= (to ?? date));
    const billsCharged = new Set<string>();
    return owed.flatMap(({ debt, open }) => {
      const rule = debt.late?.terms.penalty;
      if (!debt.late || !rule || this.nextOn(debt) !== date) return [];
      this.timesLate.set(debt, (this.timesLate.get(debt) ?? 0) + 1);

      // A flat penalty is for the bill, however many services are on it.
      const flat = billsCharged.has(debt.late.billId) ? undefined : rule.amount;
      if (flat) billsCharged.add(debt.late.billId);
      const isWhole = rule.basis === "whole-charge";
      const base = isWhole ? debt.amount : open;
      const amount = roundToCents(
        base
          .times(rule.percent ?? 0)
          .div(100)
          .plus(flat ?? ZERO),
      );
      if (isExempt || amount.isZero()) return [];

      const deadline = formatDate(addDays(date, -1));
      const share =
        rule.percent &&
        `${formatNumber(rule.percent)}% of the ${formatMoney(base)} ${isWhole ? "not paid in full by" : "unpaid on"} ${deadline}`;
      const explanation = share
        ? `${flat ? `${formatMoney(flat)} + ` : ""}${share} = ${formatMoney(amount)}`
        : `Not paid in full by ${deadline}: ${formatMoney(amount)}`;
      return {
        key: `${debt.id} ${date}`,
        kind: "penalty",
        fundId: debt.fundId,
        label: `${rule.label}: ${debt.label}`,
        explanation,
        amount,
        effectiveOn: date,
        dueOn: addDays(date, -1),
      };
    });
  }
}

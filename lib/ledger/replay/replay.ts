import type { CalendarDate } from "@/lib/core/dates";
import type { Decimal } from "@/lib/core/decimal";
import { allocate } from "./allocate";
import type { Debt, History, LateCharge, Money, Owed } from "./history";
import { Interest } from "./interest";
import { Penalties } from "./penalties";

export interface Share {
  creditId: string;
  chargeId: string;
  amount: Decimal;
  effectiveOn: CalendarDate;
}

export interface Outcome {
  /** Each with the id of the charge that already records it, or else its key. */
  lateCharges: (LateCharge & { id: string })[];
  shares: Share[];
  owed: Owed[];
  unapplied: { money: Money; left: Decimal }[];
  /** The next day on which a penalty or interest will arise, if nothing else happens. */
  nextLateOn: CalendarDate | null;
}

const isDebt = (entry: Debt | Money): entry is Debt => "late" in entry;
const earliest = (dates: (CalendarDate | null | undefined)[]): CalendarDate | null =>
  dates.filter((date) => typeof date === "string").sort()[0] ?? null;

/**
 * Lives through an account's facts in date order, and says what its penalties, interest and allocations should be on
 * `asOf`. The answer depends only on the facts, not on when they were keyed or how often this ran. So a payment keyed
 * late, a returned check, a rebill and a missed night all need no code of their own. With `isPayoff`, interest is also
 * brought up to `asOf` itself, as a payment on that day would bring it.
 */
export function replay(history: History, asOf: CalendarDate, isPayoff = false): Outcome {
  const outcome: Outcome = { lateCharges: [], shares: [], owed: [], unapplied: [], nextLateOn: null };
  const penalties = new Penalties(history.exemptions);
  const interest = new Interest(history);
  // Ids are in the order of entry, which settles the order within a day.
  const entries = [...history.debts, ...history.money].sort((a, b) =>
    a.effectiveOn + a.id < b.effectiveOn + b.id ? -1 : 1,
  );

  function addLateCharges(charges: LateCharge[]): void {
    for (const charge of charges.filter(({ key }) => !history.waivedKeys.has(key))) {
      const posted = history.assessed.get(charge.key);
      const { id, statedOn } = posted?.amount.eq(charge.amount) ? posted : { id: charge.key, statedOn: null };
      outcome.lateCharges.push({ ...charge, id });
      outcome.owed.push({ debt: { ...charge, id, statedOn, late: null }, open: charge.amount });
    }
  }

  function applyMoney(date: CalendarDate): void {
    for (const purse of outcome.unapplied) {
      for (const { owed, amount } of allocate(purse.money, purse.left, outcome.owed, date)) {
        owed.open = owed.open.minus(amount);
        purse.left = purse.left.minus(amount);
        outcome.shares.push({ creditId: purse.money.id, chargeId: owed.debt.id, amount, effectiveOn: date });
      }
      outcome.owed = outcome.owed.filter(({ open }) => open.gt(0));
    }
    outcome.unapplied = outcome.unapplied.filter(({ left }) => left.gt(0));
  }

  for (let payoffOn = isPayoff ? asOf : null; ;) {
    const interestOn = earliest(outcome.owed.map(({ debt }) => interest.nextOn(debt)));
    const lateOn = earliest([interestOn, ...outcome.owed.map(({ debt }) => penalties.nextOn(debt))]);
    const date = earliest([entries[0]?.effectiveOn, lateOn && lateOn <= asOf ? lateOn : null, payoffOn]);
    if (!date) return { ...outcome, nextLateOn: lateOn };

    const count = entries.findIndex(({ effectiveOn }) => effectiveOn !== date);
    const todays = entries.splice(0, count === -1 ? entries.length : count);
    if (date <= asOf) {
      addLateCharges(penalties.assess(outcome.owed, date));
      if (date === interestOn || date === payoffOn || !todays.every(isDebt))
        addLateCharges(interest.assess(outcome.owed, date));
    }
    if (date === payoffOn) payoffOn = null;

    for (const entry of todays) {
      if (isDebt(entry)) outcome.owed.push({ debt: entry, open: entry.amount });
      else {
        outcome.unapplied.push({ money: entry, left: entry.amount });
        applyMoney(date);
      }
    }
    applyMoney(date);
  }
}

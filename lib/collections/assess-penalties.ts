import { audit } from "@/lib/access/audit";
import { type Office, atomically } from "@/lib/access/office";
import { batchesOf } from "@/lib/core/collections";
import { type CalendarDate, addDays, formatDate } from "@/lib/core/dates";
import { decimal, formatNumber } from "@/lib/core/decimal";
import { cents, formatMoney } from "@/lib/core/money";
import { lockAccounts } from "@/lib/ledger/locks";
import { type NewCharge, postCharges } from "@/lib/ledger/post";
import { newId, query, sql } from "@/lib/platform/database";
import { type PenaltyRule, penaltyRuleFor } from "@/lib/rating/rate-book";
import { rateBookById } from "@/lib/utilities/rate-books";

interface OverdueCharge {
  id: string;
  accountId: string;
  fundId: string;
  label: string;
  amount: string;
  unpaid: string;
  dueOn: CalendarDate;
  schedule: string;
  rateBookId: string;
}

function penaltyOn(charge: OverdueCharge, rule: PenaltyRule): NewCharge {
  const isWhole = rule.basis === "whole-charge";
  const base = isWhole ? charge.amount : charge.unpaid;
  const amount = cents(decimal(base).times(rule.percent).div(100));
  const effectiveOn = addDays(charge.dueOn, 1);
  return {
    id: newId(),
    accountId: charge.accountId,
    fundId: charge.fundId,
    kind: "penalty",
    amount,
    effectiveOn,
    dueOn: charge.dueOn,
    lateChargeId: charge.id,
    label: `${rule.label}: ${charge.label}`,
    explanation: `${formatNumber(rule.percent)}% of the ${formatMoney(base)} ${isWhole ? "not paid in full by" : "unpaid on"} ${formatDate(charge.dueOn)} = ${formatMoney(amount)}`,
  };
}

/** Brings these accounts' penalties up to today, each under the rule that its bill was made with. */
export function assessAccounts(office: Office, accountIds: string[]): Promise<void> {
  return atomically(office, async (office) => {
    const accounts = await lockAccounts(office, accountIds);
    const overdue = await query<OverdueCharge>(
      office.db,
      sql`WITH assessed AS (
            UPDATE charge SET awaits_penalty = false
            WHERE account_id = ANY(${accountIds}::uuid[]) AND awaits_penalty AND due_on < ${office.today} RETURNING *)
          SELECT c.id, c.account_id, c.fund_id, c.label, c.amount, c.due_on, s.schedule, r.rate_book_id,
                 c.amount - (SELECT coalesce(sum(amount), 0) FROM allocation WHERE charge_id = c.id AND effective_on <= c.due_on) AS unpaid
          FROM assessed c JOIN invoice_service s ON s.id = c.invoice_service_id
          JOIN invoice i ON i.id = s.invoice_id JOIN bill_run r ON r.id = i.run_id ORDER BY c.id`,
    );
    const penalties: NewCharge[] = [];
    for (const charge of overdue.filter(({ unpaid }) => decimal(unpaid).gt(0))) {
      const rule = penaltyRuleFor((await rateBookById(office.db, charge.rateBookId)).book, charge.schedule);
      const penalty = rule && penaltyOn(charge, rule);
      if (penalty && decimal(penalty.amount).gt(0)) penalties.push(penalty);
    }
    await postCharges(office, penalties);
    await audit(
      office,
      penalties.map(({ accountId, label, explanation }) => ({
        action: "Added penalty",
        subject: `Account ${accounts.get(accountId)?.number}`,
        accountId,
        after: { [label]: explanation },
      })),
    );
  });
}

export async function assessPenalties(office: Office): Promise<void> {
  const due = await query<{ accountId: string }>(
    office.db,
    sql`SELECT DISTINCT account_id FROM charge WHERE utility_id = ${office.utility.id} AND awaits_penalty AND due_on < ${office.today}`,
  );
  for (const batch of batchesOf(due, 500))
    await assessAccounts(
      office,
      batch.map(({ accountId }) => accountId),
    );
}

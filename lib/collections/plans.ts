import { z } from "zod";
import { auditAccount } from "@/lib/access/audit";
import { type Office, scoped } from "@/lib/access/office";
import { type CalendarDate, addDays, addMonths, formatDate, toDbDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { UserError, found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { cents, formatMoney } from "@/lib/core/money";
import { standingOf } from "@/lib/ledger/balances";
import { withAccount } from "@/lib/ledger/locks";
import { settleAccounts } from "@/lib/ledger/post";
import { type Sql, query, sql } from "@/lib/platform/database";

export interface PlanStanding {
  id: string;
  accountId: string;
  total: string;
  installment: string;
  firstDueOn: CalendarDate;
  lastDueOn: CalendarDate;
  /** The installments due so far, and the bills that have fallen due since it was agreed. */
  expected: string;
  paid: string;
  status: "Kept" | "Broken" | "Completed";
}

/** A subquery of the plans that nobody has ended. A plan is kept while payments cover its installments and newer bills. */
export function planStandings({ utility, today }: Office): Sql {
  return sql`(
    SELECT *, CASE WHEN paid >= total + newer_bills OR (is_clear AND last_due_on < ${today}) THEN 'Completed'
                   WHEN paid >= expected OR is_clear THEN 'Kept' ELSE 'Broken' END AS status
    FROM (
      SELECT *, least(total, installment * installments_due) + newer_bills AS expected FROM (
        SELECT p.*,
          (SELECT count(*) FROM generate_series(0, 59) n WHERE p.first_due_on + make_interval(months => n) < ${today}::date) AS installments_due,
          (SELECT coalesce(sum(c.amount - (SELECT coalesce(sum(amount), 0) FROM credit WHERE reduces_id = c.id)), 0) FROM charge c
           WHERE c.account_id = p.account_id AND c.kind = 'service' AND c.due_on >= p.agreed_on AND coalesce(c.grace_until, c.due_on) < ${today}) AS newer_bills,
          (SELECT coalesce(sum(k.amount), 0) FROM credit k
           WHERE k.account_id = p.account_id AND k.id > p.id AND k.reduces_id IS NULL AND NOT EXISTS (SELECT FROM charge WHERE reverses_id = k.id)) AS paid,
          NOT EXISTS (SELECT FROM charge WHERE account_id = p.account_id AND open_amount > 0 AND due_on < ${today}) AS is_clear
        FROM payment_plan p WHERE p.utility_id = ${utility.id} AND p.ended_on IS NULL) counted) judged)`;
}

export async function planOf(office: Office, accountId: string): Promise<PlanStanding | null> {
  const [plan] = await query<PlanStanding>(
    office.db,
    sql`SELECT * FROM ${planStandings(office)} p WHERE account_id = ${accountId}`,
  );
  return plan ?? null;
}

export const planInput = z.object({ accountId: field.id, months: field.wholeNumber(1, 60), firstDueOn: field.date });

/** Spreads what is past due over monthly installments, in place of any earlier plan. */
export function agreePlan(
  office: Office,
  { accountId, months, firstDueOn }: z.output<typeof planInput>,
): Promise<void> {
  return withAccount(office, accountId, async (office, account) => {
    const { db, today } = office;
    if (firstDueOn < today || firstDueOn > addDays(today, 92))
      throw new UserError("The first installment must be due within the next three months.", { field: "firstDueOn" });
    await settleAccounts(office, [accountId]);
    const total = decimal((await standingOf(db, accountId, today)).pastDue);
    if (total.isZero()) throw new UserError("Nothing is past due, so no plan is needed.");

    const installment = cents(total.times(100).div(months).ceil().div(100));
    const lastDueOn = addMonths(firstDueOn, months - 1);
    await db.paymentPlan.updateMany({ where: { accountId, endedOn: null }, data: { endedOn: toDbDate(today) } });
    await db.paymentPlan.create({
      data: {
        utilityId: office.utility.id,
        accountId,
        agreedOn: toDbDate(today),
        total: cents(total),
        installment,
        firstDueOn: toDbDate(firstDueOn),
        lastDueOn: toDbDate(lastDueOn),
      },
    });
    await auditAccount(office, account, "Agreed payment plan", {
      Total: formatMoney(total),
      Monthly: formatMoney(installment),
      From: formatDate(firstDueOn),
      Until: formatDate(lastDueOn),
    });
  });
}

export async function endPlan(office: Office, id: string): Promise<void> {
  const plan = found(await office.db.paymentPlan.findFirst(scoped(office, id)), "plan");
  await withAccount(office, plan.accountId, async (office, account) => {
    const { count } = await office.db.paymentPlan.updateMany({
      where: { id, endedOn: null },
      data: { endedOn: toDbDate(office.today) },
    });
    if (count > 0) await auditAccount(office, account, "Ended payment plan", {}, { Total: formatMoney(plan.total) });
  });
}

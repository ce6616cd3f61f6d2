import type { Office } from "@/lib/access/office";
import { OPEN_STATUSES } from "@/lib/billing/runs";
import { leftBehind } from "@/lib/billing/unbilled";
import { type CalendarDate, type DateRange, addMonths, withDay } from "@/lib/core/dates";
import { routeProgress } from "@/lib/metering/reading-sheet";
import { type BillRun, type Sql, query, queryOne, sql } from "@/lib/platform/database";
import { type CycleWithPeriod, cyclesOf } from "@/lib/utilities/cycles";

export interface CycleStanding {
  cycle: CycleWithPeriod;
  meters: number;
  metersRead: number;
  openRun: BillRun | null;
  /** Accounts that posted runs left out, by period. */
  leftBehind: { runId: string; period: DateRange; count: number }[];
}

/** Where each cycle that has services stands. */
export async function cycleStandings(office: Office): Promise<CycleStanding[]> {
  const { db, utility } = office;
  const waiting = await query<CycleStanding["leftBehind"][number] & { cycleId: string }>(
    db,
    sql`SELECT run_id, cycle_id, json_build_object('from', period_from, 'to', period_to) AS period, count(*)
        FROM ${leftBehind(utility.id)} w GROUP BY run_id, cycle_id, period_from, period_to ORDER BY period_from`,
  );
  const openRuns = await db.billRun.findMany({ where: { utilityId: utility.id, status: { in: OPEN_STATUSES } } });
  const standings: CycleStanding[] = [];
  for (const cycle of await cyclesOf(office)) {
    if (!(await db.service.findFirst({ where: { cycleId: cycle.id } }))) continue;
    const routes = await routeProgress(office, cycle.id, cycle.period);
    standings.push({
      cycle,
      meters: routes.reduce((count, route) => count + route.total, 0),
      metersRead: routes.reduce((count, route) => count + route.read, 0),
      openRun: openRuns.find(({ cycleId }) => cycleId === cycle.id) ?? null,
      leftBehind: waiting.filter(({ cycleId }) => cycleId === cycle.id),
    });
  }
  return standings;
}

export interface Ageing {
  current: string;
  upTo30: string;
  upTo60: string;
  upTo90: string;
  over90: string;
  accountsPastDue: number;
}

export function ageingOf({ db, utility, today }: Office): Promise<Ageing> {
  const band = (least: number, most: number): Sql =>
    sql`coalesce(sum(open_amount) FILTER (WHERE days_late BETWEEN ${least} AND ${most}), 0)`;
  return queryOne(
    db,
    sql`SELECT ${band(0, 0)} AS current, ${band(1, 30)} AS "upTo30", ${band(31, 60)} AS "upTo60", ${band(61, 90)} AS "upTo90", ${band(91, 999_999)} AS over90,
               count(DISTINCT account_id) FILTER (WHERE days_late > 0) AS accounts_past_due
        FROM (SELECT *, greatest(${today}::date - due_on, 0) AS days_late FROM charge WHERE utility_id = ${utility.id} AND open_amount > 0) open`,
  );
}

export interface MonthlyFlow {
  month: CalendarDate;
  billed: string;
  collected: string;
}

export function billedAndCollected({ db, utility, today }: Office): Promise<MonthlyFlow[]> {
  const first = addMonths(withDay(today, 1), -11);
  const monthly = (table: Sql): Sql =>
    sql`(SELECT date_trunc('month', effective_on)::date AS month, sum(amount) AS total FROM ${table} AND utility_id = ${utility.id} AND effective_on >= ${first} GROUP BY 1)`;
  return query(
    db,
    sql`SELECT month, coalesce(billed.total, 0) AS billed, coalesce(collected.total, 0) AS collected
        FROM (SELECT generate_series(${first}::date, greatest(${today}::date, (SELECT max(bill_date) FROM bill_run WHERE utility_id = ${utility.id} AND status = 'posted')), '1 month')::date AS month) months
        LEFT JOIN ${monthly(sql`(SELECT utility_id, effective_on, CASE WHEN debit = 'receivable' THEN amount ELSE -amount END AS amount FROM transfer
          WHERE ARRAY[debit, credit] && '{service_revenue,penalty_revenue,interest_revenue,fee_revenue}'::book[]) revenue WHERE true`)} billed USING (month)
        LEFT JOIN ${monthly(sql`credit WHERE kind = 'payment' AND NOT EXISTS (SELECT FROM charge WHERE reverses_id = credit.id)`)} collected USING (month) ORDER BY month`,
  );
}

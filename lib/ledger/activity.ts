import { groupBy } from "@/lib/core/collections";
import type { CalendarDate } from "@/lib/core/dates";
import { type Db, query, sql } from "@/lib/platform/database";

/** A payment, penalty or fee, as a statement lists it. Credits are negative. */
export interface Activity {
  date: CalendarDate;
  label: string;
  explanation: string;
  amount: string;
}

/** What has happened on each account since its last statement. */
export async function unstatedActivity(db: Db, accountIds: string[]): Promise<Map<string, Activity[]>> {
  const rows = await query<Activity & { accountId: string }>(
    db,
    sql`SELECT account_id, effective_on AS date, label, explanation, amount FROM (
          SELECT id, account_id, effective_on, label, explanation, amount, statement_id FROM charge
          UNION ALL SELECT id, account_id, effective_on, label, explanation, -amount, statement_id FROM credit) item
        WHERE account_id = ANY(${accountIds}::uuid[]) AND statement_id IS NULL ORDER BY effective_on, id`,
  );
  const byAccount = [...groupBy(rows, (row) => row.accountId)];
  return new Map(
    byAccount.map(([id, items]) => [
      id,
      items.map(({ date, label, explanation, amount }) => ({ date, label, explanation, amount })),
    ]),
  );
}

/** Records which statement carried that activity. A fee falls due with the statement that first shows it. */
export async function markStated(
  db: Db,
  statements: { id: string; accountId: string }[],
  dueOn: CalendarDate,
): Promise<void> {
  const pairs = sql`unnest(${statements.map(({ id }) => id)}::uuid[], ${statements.map(({ accountId }) => accountId)}::uuid[]) AS statement (id, account_id)`;
  const unstated = sql`item.account_id = statement.account_id AND item.statement_id IS NULL
    AND item.account_id = ANY(${statements.map(({ accountId }) => accountId)}::uuid[])`;
  await query(
    db,
    sql`UPDATE charge item SET statement_id = statement.id, due_on = coalesce(due_on, greatest(${dueOn}::date, (SELECT closed_through FROM utility WHERE id = item.utility_id))) FROM ${pairs} WHERE ${unstated}`,
  );
  await query(db, sql`UPDATE credit item SET statement_id = statement.id FROM ${pairs} WHERE ${unstated}`);
}

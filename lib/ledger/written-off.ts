import { type Db, queryOne, sql } from "@/lib/platform/database";

/** What has been written off an account and not reversed. */
export async function writtenOff(db: Db, accountId: string): Promise<string> {
  const { amount } = await queryOne<{ amount: string }>(
    db,
    sql`SELECT coalesce(sum(amount), 0) AS amount FROM credit w
        WHERE account_id = ${accountId} AND kind = 'write_off' AND NOT EXISTS (SELECT FROM charge WHERE reverses_id = w.id)`,
  );
  return amount;
}

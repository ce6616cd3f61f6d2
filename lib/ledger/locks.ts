import { type Office, atomically } from "@/lib/access/office";
import { unique } from "@/lib/core/collections";
import { UserError, found } from "@/lib/core/errors";
import { query, sql } from "@/lib/platform/database";

export interface LockedAccount {
  id: string;
  number: string;
  revision: number;
  balance: string;
}

/** Locks accounts until the transaction ends. Always in the order of their ids, so two callers cannot deadlock. */
export async function lockAccounts(office: Office, accountIds: string[]): Promise<Map<string, LockedAccount>> {
  const ids = unique(accountIds);
  const accounts = await query<LockedAccount>(
    office.db,
    sql`SELECT id, number, revision, balance FROM account
        WHERE id = ANY(${ids}::uuid[]) AND utility_id = ${office.utility.id} ORDER BY id FOR NO KEY UPDATE`,
  );
  if (accounts.length < ids.length) throw new UserError("That account was not found.", { code: "not-found" });
  return new Map(accounts.map((account) => [account.id, account]));
}

/** Runs a change to one account in a transaction, under its lock. */
export function withAccount<Result>(
  office: Office,
  accountId: string,
  work: (office: Office, account: LockedAccount) => Promise<Result>,
): Promise<Result> {
  return atomically(office, async (office) =>
    work(office, found((await lockAccounts(office, [accountId])).get(accountId), "account")),
  );
}

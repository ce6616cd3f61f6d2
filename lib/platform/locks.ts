import { type Db, query, queryOne, sql } from "./database";

// Locks on something that is no single row. Each lasts until its transaction ends, or its connection does.

export async function lockNamed(db: Db, name: string): Promise<void> {
  await query(db, sql`SELECT pg_advisory_xact_lock(hashtext(${name}))`);
}

/** For a job that two workers may be given: the second gets false, and leaves it to the first. */
export async function tryLockNamed(db: Db, name: string): Promise<boolean> {
  return (await queryOne<{ isMine: boolean }>(db, sql`SELECT pg_try_advisory_xact_lock(hashtext(${name})) AS is_mine`))
    .isMine;
}

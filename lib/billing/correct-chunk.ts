import type { Office } from "@/lib/access/office";
import { UserError } from "@/lib/core/errors";
import { type BillRun, raw, query } from "@/lib/platform/database";
import { cancelBills, rebillAccounts } from "./rebill";

/** Corrects a chunk together, or if an account refuses, one by one. Those that refuse are left as billed, with a note. */
async function passingOverRefusals(
  office: Office,
  run: BillRun,
  accountIds: string[],
  correct: (ids: string[]) => Promise<void>,
): Promise<void> {
  const { db, effects } = office;
  const effectsBefore = effects?.length ?? 0;
  await query(db, raw("SAVEPOINT correcting"));
  try {
    await correct(accountIds);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    await query(db, raw("ROLLBACK TO SAVEPOINT correcting"));
    effects?.splice(effectsBefore);
    const [accountId] = accountIds;
    if (accountId && accountIds.length === 1) {
      const label = `Not corrected with bill run ${run.number}`;
      await db.runRefusal.create({ data: { runId: run.id, accountId, reason: error.message } });
      effects?.push({ accountId, label, detail: error.message, amount: null });
    } else for (const id of accountIds) await passingOverRefusals(office, run, [id], correct);
  }
  await query(db, raw("RELEASE SAVEPOINT correcting"));
}

export function rebillChunk(office: Office, run: BillRun, accountIds: string[]): Promise<void> {
  return passingOverRefusals(office, run, accountIds, (ids) =>
    rebillAccounts(office, ids, { runId: run.id, rateBookId: run.rateBookId }),
  );
}

export function reverseChunk(office: Office, run: BillRun, accountIds: string[]): Promise<void> {
  return passingOverRefusals(office, run, accountIds, (ids) => cancelBills(office, ids, run.id));
}

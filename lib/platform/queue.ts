import { UserError } from "@/lib/core/errors";
import { type Db, type Sql, query, raw, sql } from "./database";
import { log } from "./log";

const TRIES = 3;

export interface JobPayloads {
  "work-chunk": { chunkId: string };
  "work-import": { importId: string };
  "work-study": { studyId: string };
  "make-print-file": { fileId: string };
  "send-mail": Record<string, never>;
  "mail-reset": { email: string };
  "load-samples": { loadId: string };
}

/** Queues jobs in the caller's transaction. Queuing the same job again replaces it. */
export async function enqueue<Task extends keyof JobPayloads>(
  db: Db,
  task: Task,
  payloads: JobPayloads[Task][],
): Promise<void> {
  await query(
    db,
    sql`SELECT count(graphile_worker.add_job(${task}, payload, max_attempts => ${TRIES}, job_key => ${task} || payload::text))
        FROM json_array_elements(${JSON.stringify(payloads)}::json) AS payload`,
  );
}

/**
 * The ids of unfinished work whose `progress_at` has stood still, to be queued afresh, since the queue keeps a killed
 * worker's jobs locked for hours. Each is given out once in that many seconds.
 */
export async function claimStalled(db: Db, table: string, isUnfinished: Sql, seconds: number): Promise<string[]> {
  const stalled = await query<{ id: string }>(
    db,
    sql`UPDATE ${raw(table)} SET progress_at = now()
        WHERE ${isUnfinished} AND progress_at < now() - make_interval(secs => ${seconds}) RETURNING id`,
  );
  return stalled.map(({ id }) => id);
}

/**
 * Hands a fault back to the queue, since it may pass, as a lost connection does. It returns only when the failure is
 * final: a refusal, the last try, or work that was discarded. The row keeps the count, as requeuing resets the queue's.
 */
export async function throwUnlessFinal(db: Db, table: string, id: string, error: unknown): Promise<void> {
  if (error instanceof UserError) return;
  const [work] = await query<{ faults: number }>(
    db,
    sql`UPDATE ${raw(table)} SET faults = faults + 1 WHERE id = ${id} RETURNING faults`,
  );
  if (!work) return;
  if (work.faults < TRIES) throw error;
  log.error(error);
}

import { type Db, query, sql } from "./database";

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
    sql`SELECT count(graphile_worker.add_job(${task}, payload, max_attempts => 3, job_key => ${task} || payload::text))
        FROM json_array_elements(${JSON.stringify(payloads)}::json) AS payload`,
  );
}

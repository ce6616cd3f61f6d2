import { messageOf } from "@/lib/core/errors";
import { type Db, transaction } from "@/lib/platform/database";
import { enqueue, throwUnlessFinal } from "@/lib/platform/queue";
import { addSamples } from "./add-sample";

const ACCOUNTS_IN_EACH = 200;

/** Asks the worker to add the sample utilities, unless it is already at it. */
export function requestSampleLoad(db: Db): Promise<void> {
  return transaction(db, async (tx) => {
    if (await tx.sampleLoad.findFirst({ where: { finishedAt: null } })) return;
    const { id } = await tx.sampleLoad.create({ data: {} });
    await enqueue(tx, "load-samples", [{ loadId: id }]);
  });
}

export async function runSampleLoad(db: Db, id: string, now: Date): Promise<void> {
  let error: string | null = null;
  try {
    let utilitiesDone = 0;
    await addSamples(db, ACCOUNTS_IN_EACH, now, () =>
      db.sampleLoad.update({ where: { id }, data: { utilitiesDone: (utilitiesDone += 1) } }),
    );
  } catch (failure) {
    await throwUnlessFinal(db, "sample_load", id, failure);
    error = messageOf(failure);
  }
  await db.sampleLoad.update({ where: { id }, data: { error, finishedAt: new Date() } });
}

/** Takes up a load that a stopped worker left. A utility that is already there is passed over. */
export async function resumeSampleLoads(db: Db): Promise<void> {
  const unfinished = await db.sampleLoad.findMany({ where: { finishedAt: null } });
  await enqueue(
    db,
    "load-samples",
    unfinished.map(({ id }) => ({ loadId: id })),
  );
}

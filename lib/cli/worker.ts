import { startWorker } from "@/lib/jobs/start-worker";
import { withDatabase } from "@/lib/platform/open-database";
import { stopRequested } from "./stop-signal";

export async function worker(): Promise<void> {
  const stopping = stopRequested();
  try {
    await withDatabase(async () => {
      const stop = await startWorker();
      if (!process.send) console.error("The worker is running. Press Ctrl-C to stop it.");
      await stopping;
      await stop();
    });
  } finally {
    if (process.connected) process.disconnect();
  }
}

import { Logger } from "graphile-worker";
import { log } from "./log";

/** Passes on the queue's faults, and not its line for every job. */
export const queueLogger: Logger = new Logger(() => (level, message) => {
  if (["error", "warning"].includes(level)) log.error(message);
});

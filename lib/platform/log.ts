import pino, { type Logger } from "pino";

// Standard error, because commands keep standard output for their results.
export const log: Logger = pino(
  {
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    // PostgreSQL quotes the row that it refused in these.
    redact: ["err.detail", "err.where"],
  },
  process.stderr,
);

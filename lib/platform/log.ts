import pino, { type Logger } from "pino";

// Standard error, because commands keep standard output for their results.
export const log: Logger = pino({ base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);

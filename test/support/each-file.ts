import fc from "fast-check";
import { afterAll, vi } from "vitest";

fc.configureGlobal({ seed: 20240101, numRuns: 200 });

// So that no test writes a key into the checkout.
process.env.CURBSTOP_ENCRYPTION_KEY = "a key for tests and nothing else";
process.env.SMTP_URL = "";

// The next file runs in this same process.
afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  delete process.env.DATABASE_URL;
});

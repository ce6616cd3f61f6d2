import fc from "fast-check";

fc.configureGlobal({ seed: 20240101, numRuns: 200 });

// So that no test writes a key into the checkout.
process.env.CURBSTOP_ENCRYPTION_KEY = "a key for tests and nothing else";
process.env.SMTP_URL = "";

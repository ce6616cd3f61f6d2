import { existsSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { curbstop, startCurbstop, temporaryFolder } from "./support/processes";

const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

test("a command whose output nobody reads still reports a fault in its last row", async () => {
  const file = path.join(folder, "readings.csv");
  writeFileSync(file, `Meter,Date,Reading\n${"W1,2026-03-31,1200\n".repeat(5000)}W2,2026-03-31,lots\n`);
  const command = startCurbstop(["import", "readings", file, "--parse-only"]);
  expect(await command.stopReading("stdout")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Line 5002: .*"lots".*\n1 row could not be read.\n$/),
  });
});

test("a command whose output nobody reads finishes its work and stops its database", async () => {
  const env = { CURBSTOP_DATA_DIR: folder };
  const command = startCurbstop(["demo", "--password", "a long enough one", "--accounts", "1"], env);
  expect((await command.stopReading("stdout", "stderr")).code).toBe(0);
  const wasLeftRunning = existsSync(path.join(folder, "postgres/cluster/postmaster.pid"));
  // The demo's users are the last thing that it adds.
  expect((await curbstop(["reset-password", "customer@demo.example"], env)).code).toBe(0);
  expect(wasLeftRunning).toBe(false);
});

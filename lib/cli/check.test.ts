import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { check } from "./check";

test("an OWRS file's unread date and broken class are warned of", async () => {
  const folder = mkdtempSync(path.join(tmpdir(), "curbstop-"));
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  onTestFinished(() => {
    log.mockRestore();
    rmSync(folder, { recursive: true });
  });
  const file = path.join(folder, "creek.owrs");
  writeFileSync(
    file,
    "metadata: { effective_date: soon, bill_frequency: Monthly }\nrate_structure: { HOME: { bill: 5 }, SHOP: { base: 5 } }",
  );
  await check(file);
  expect(log.mock.calls[0][0]).toMatch(/"soon", could not be read.*SHOP cannot be used.*2 warnings/s);
});

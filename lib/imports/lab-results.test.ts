import { expect, test } from "vitest";
import { useDatabase } from "@/test/support/database";
import { lines, counts, open, mine } from "@/test/support/import-towns";
import { imported, preview, refusals } from "@/test/support/imports";
import { undoImport } from "./uploads";

useDatabase();

test("lab results are saved once, and can be undone until billed", async () => {
  const town = await open("lebanon");
  const account = await town.account({ city: { meter_size: "5/8" } }, { meter: {} });
  const file = lines(
    "Account,Sample Date,BOD5 (mg/L)",
    `${account.number},2/10/2026,410`,
    `${account.number},3/10/2026,390`,
  );
  expect(refusals(await preview(town, "lab_results", file.replace(",410", ",<0.5")))[2]).toContain(
    "below what the lab can detect",
  );
  const first = await imported(town, "lab_results", file);
  expect((await imported(town, "lab_results", file)).summary.counts).toEqual(counts({ unchanged: 2 }));
  expect(await town.db.labSample.count(mine(town))).toBe(2);
  await undoImport(town.office, first.id);
  expect(await town.db.labSample.count(mine(town))).toBe(0);

  const second = await imported(town, "lab_results", file);
  await town.read(account.meter, "2026-03-31", "12000");
  await town.bill("2026-01-01");
  await expect(undoImport(town.office, second.id)).rejects.toThrow("have been billed");
});

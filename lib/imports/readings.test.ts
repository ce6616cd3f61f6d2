import { describe, expect, test } from "vitest";
import { fieldOrders, placeOrders } from "@/lib/metering/field-orders";
import { useDatabase } from "@/test/support/database";
import { lines, counts, accountOf, readingsOf, meteredTown } from "@/test/support/import-towns";
import { check, confirm, imported, preview, refusals, upload, workbook } from "@/test/support/imports";
import { chooseFormat, formatInput } from "./choose-columns";
import { lookAtFile } from "./look-at-file";
import { undoImport } from "./uploads";

useDatabase();

describe("readings", () => {
  const FILE = lines("meter,date,reading", "00412,3/31/2026,7000", "7731-B,3/30/2026,4500");

  test("they are saved once, billed, and then cannot be undone", async () => {
    const town = await meteredTown();
    const first = await imported(town, "readings", FILE);
    expect(first.summary.counts).toEqual(counts({ new: 2 }));
    expect((await imported(town, "readings", FILE)).summary.counts).toEqual(counts({ unchanged: 2 }));
    await town.bill("2026-01-01");
    // 6,000 gallons at $6.00 and $3.45 a thousand; 4,000 gallons pay the minimum.
    expect(await town.balance(await accountOf(town, "0010"))).toBe("56.70");
    expect(await town.balance(await accountOf(town, "0011"))).toBe("55.00");
    await expect(undoImport(town.office, first.id)).rejects.toThrow("has been billed");
    expect(await readingsOf(town)).toEqual(["4500", "7000"]);
    expect(refusals(await preview(town, "readings", FILE.replace("7000", "7100")))[2]).toContain("already billed");
  });

  test("a handheld's unfilled rows are counted, a half-filled one is refused, and a backward one is pointed out", async () => {
    const town = await meteredTown();
    const checked = await preview(
      town,
      "readings",
      lines("meter,date,reading", "00412,3/31/2026,700", "7731-B,,", "7731-B,3/31/2026,"),
    );
    expect(checked.summary).toMatchObject({ counts: counts({ new: 1, refused: 1 }), unfilledRows: 1 });
    expect(checked.rows[0].message).toContain("below the earlier reading of 1,000");
    expect((await preview(town, "readings", lines("meter,date,reading", "00412,,"))).error).toContain(
      "No row in the file is filled in",
    );
  });

  test("a reading taken since a re-read was ordered closes the order", async () => {
    const town = await meteredTown();
    const meters = await town.db.meter.findMany({ where: { utilityId: town.utility.id } });
    await placeOrders(
      town.office,
      meters.map(({ id, accountId }) => ({ accountId, meterId: id, kind: "reread", note: "" })),
    );
    await imported(town, "readings", FILE.replace("3/31", "4/2"));
    expect((await fieldOrders(town.office, "open")).map(({ serial }) => serial)).toEqual(["7731-B"]);
  });

  test("undoing brings back the readings that an import replaced", async () => {
    const town = await meteredTown();
    const first = await imported(town, "readings", FILE);
    const second = await imported(town, "readings", lines("meter,date,reading", "00412,4/1/2026,7100"));
    expect(await readingsOf(town)).toEqual(["4500", "7100"]);
    await undoImport(town.office, second.id);
    expect(await readingsOf(town)).toEqual(["4500", "7000"]);
    await undoImport(town.office, first.id);
    expect(await readingsOf(town)).toEqual([]);
  });

  test("undoing two imports in the order they came leaves the reading that was there before both", async () => {
    const town = await meteredTown();
    const send = (row: string) => imported(town, "readings", lines("meter,date,reading", row));
    await send("00412,3/30/2026,7000");
    const [second, third] = [await send("00412,3/31/2026,7100"), await send("00412,4/1/2026,7200")];
    await undoImport(town.office, second.id);
    expect(await readingsOf(town)).toEqual(["7200"]);
    await undoImport(town.office, third.id);
    expect(await readingsOf(town)).toEqual(["7000"]);
  });

  test("a number that a spreadsheet cut short is refused, and so is a file with mixed dates", async () => {
    const town = await meteredTown();
    expect(refusals(await preview(town, "readings", FILE.replace("00412", "1.23E+11")))[2]).toMatch(
      /^Meter number: "1.23E\+11" is in scientific notation/,
    );
    expect(await preview(town, "readings", FILE.replace("3/30", "30/3"))).toMatchObject({
      status: "mapping",
      error:
        'The dates mix day and month order: "30/3/2026" on line 3 has the day first, and "3/31/2026" on line 2 the month. Write them all one way.',
    });
  });

  test("day-first dates are read only when the file is said to have them", async () => {
    const town = await meteredTown();
    const file = lines("meter,date,reading", "00412,31/3/2026,7000", "7731-B,1/4/2026,4500");
    expect((await preview(town, "readings", file)).error).toContain("has the day before the month");
    expect((await preview(town, "readings", file, { isDayFirst: true })).rows[1].message).toContain("on Apr 1, 2026");
  });

  test("a workbook's sheet is found or chosen, and its dates and padded numbers are read as shown", async () => {
    const town = await meteredTown();
    const sheet = (reading) => [
      ["Readings for March"],
      [],
      ["Meter No.", "Read Date", "Reading"],
      [{ value: 412, format: "00000" }, { value: new Date("2026-03-31"), format: "mm/dd/yyyy" }, reading],
    ];
    const file = await upload(
      town,
      "readings",
      await workbook({ Notes: [["From the handheld"]], North: sheet(7000), South: sheet(8000) }),
    );
    expect(await lookAtFile(town.office, file)).toMatchObject({ sheets: ["Notes", "North", "South"], sheet: "North" });
    await chooseFormat(town.office, formatInput.parse({ id: file.id, sheet: "South" }));
    expect((await confirm(town, await check(town, file))).rows).toMatchObject([
      { line: 4, hasRemark: false, message: "Meter 00412: 8,000 on Mar 31, 2026, for the period to Mar 31, 2026" },
    ]);
    expect(await readingsOf(town)).toEqual(["8000"]);
  });
});

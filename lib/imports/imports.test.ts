import pg from "pg";
import { describe, expect, test, vi } from "vitest";
import { query, sql } from "@/lib/platform/database";
import { useDatabase } from "@/test/support/database";
import {
  check,
  confirm,
  imported,
  preview,
  refusals,
  refusedCsv,
  upload,
  work,
  workbook,
} from "@/test/support/imports";
import { Town, billedInBangor } from "@/test/support/town";
import { IMPORTERS } from ".";
import { chooseColumns, chooseFormat, columnsInput, formatInput } from "./choose-columns";
import { templateOf } from "./downloads";
import { layoutInput, saveLayout } from "./layouts";
import { lookAtFile } from "./look-at-file";
import { ROWS_PER_BATCH } from "./run-import";
import { discardImport, queueImport, undoImport } from "./uploads";

// Each connection keeps the method that it finds when it opens, so this comes before the first.
const sent = vi.spyOn(pg.Client.prototype, "query");

useDatabase();

const lines = (...rows: string[]) => rows.join("\n");
const counts = (some) => ({ new: 0, changed: 0, unchanged: 0, refused: 0, ...some });
const PLACE = { city: "Millbrook", state: "PA", zip: "17000" };
const FROM_JANUARY = { fixed: { ...PLACE, startsOn: "1/1/2026" } };
const open = (rateBook: string) => Town.open(rateBook, "2026-04-02");
const mine = (town) => ({ where: { utilityId: town.utility.id } });
const accountOf = (town, number: string) =>
  town.db.account.findFirstOrThrow({ where: { utilityId: town.utility.id, number } });
const readingsOf = async (town) =>
  (
    await town.db.reading.findMany({
      where: { utilityId: town.utility.id, supersededAt: null },
      orderBy: { value: "asc" },
    })
  ).map(({ value }) => value.toFixed());

async function meteredTown() {
  const town = await open("cleona");
  const file = lines(
    "Account,Name,Address,Meter,Last reading",
    "0010,Ada,1 Elm St,00412,1000",
    "0011,Ben,2 Elm St,7731-B,500",
  );
  await imported(town, "accounts", file, FROM_JANUARY);
  return town;
}

describe("accounts", () => {
  const FILE = lines(
    "Acct #,Customer,Service Address,Services,Sewer Balance,Sanitation Balance,Total Due,Deposit",
    '0010,Ada Lindqvist,12 Alder St,sewer-flat + sanitation,"$1,114.50",116.69,"1,231.19",75',
    "0011,Ben Okafor,14 Alder St,sewer-flat,(12.50),,(12.50),",
    "Total,,,,1102.00,116.69,1218.69,75",
  );

  test("a preview saves nothing, confirming saves it, and the same rows again change nothing", async () => {
    const town = await open("bangor");
    const checked = await preview(town, "accounts", FILE, FROM_JANUARY);
    expect(checked.summary).toMatchObject({
      counts: counts({ new: 2 }),
      totalRows: 1,
      amounts: {
        "Opening balances": "1218.69",
        "Of which Sewer": "1102.00",
        "Of which Sanitation": "116.69",
        Deposits: "75.00",
      },
    });
    expect(await town.db.account.count(mine(town))).toBe(0);

    expect((await confirm(town, checked)).status).toBe("imported");
    const transfers = await town.db.transfer.count(mine(town));
    expect((await imported(town, "accounts", FILE, FROM_JANUARY)).summary.counts).toEqual(counts({ unchanged: 2 }));
    expect(await town.db.transfer.count(mine(town))).toBe(transfers);
    expect(await town.balance(await accountOf(town, "0010"))).toBe("1231.19");
    expect(await town.balance(await accountOf(town, "0011"))).toBe("-12.50");
    await town.expectSoundBooks();
  });

  test("aged balances keep their ages, must add up, and bear no penalty", async () => {
    const town = await open("bangor");
    const file = lines(
      "Account,Name,Address,Service,Current,31-60,Over 90,Balance",
      "1,Ada,1 Elm St,sanitation,10,20,30,60",
      "2,Ben,2 Elm St,sanitation,10,20,30,61",
    );
    expect(refusals(await imported(town, "accounts", file, FROM_JANUARY))).toEqual({
      3: "The total balance is $61.00, but its parts come to $60.00.",
    });
    await town.night("2026-12-01");
    expect(await town.owed(await accountOf(town, "1"))).toEqual({
      "Opening balance: Sanitation": "10.00",
      "Opening balance: Sanitation, 31–60 days late": "20.00",
      "Opening balance: Sanitation, over 90 days late": "30.00",
    });
  });

  test("undoing frees the numbers for another import, and is refused once billed", async () => {
    const town = await open("bangor");
    await undoImport(town.office, (await imported(town, "accounts", FILE, FROM_JANUARY)).id);
    expect(await town.db.account.count({ where: { utilityId: town.utility.id, isUndone: false } })).toBe(0);
    expect(await town.db.account.count({ where: { utilityId: town.utility.id, balance: { not: 0 } } })).toBe(0);
    await town.expectSoundBooks();

    const again = await imported(town, "accounts", FILE, FROM_JANUARY);
    expect(again.summary.counts).toEqual(counts({ new: 2 }));
    await town.bill("2026-01-01");
    await expect(undoImport(town.office, again.id)).rejects.toThrow("has a bill");
    // $1,231.19 brought over, with $114.50 and $116.69 for the quarter.
    expect(await town.balance(await accountOf(town, "0010"))).toBe("1462.38");
    await town.expectSoundBooks();
  });

  test("a later file cannot take a number, and a meter that it would add is not dropped in silence", async () => {
    const town = await meteredTown();
    const file = lines(
      "Account,Name,Address,Meter,Last reading",
      "0010,Ada,1 Elm St,999,5",
      "0011,Cy,3 Elm St,998,5",
      "10,Ada,1 Elm St,00412,1000",
    );
    const checked = await preview(town, "accounts", file, FROM_JANUARY);
    expect(refusals(checked)).toEqual({
      2: "Account 0010 is already here, without meter 999. Add that on the account's page.",
      3: "Account 0011 already belongs to Ben.",
    });
    expect(checked.rows[2]).toMatchObject({ outcome: "unchanged", hasRemark: true });
  });
});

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

describe("payments", () => {
  test("0010 is found as 10 with a remark, is paid once, and can be undone until a statement shows it", async () => {
    const town = await meteredTown();
    const account = await accountOf(town, "0010");
    const file = lines(
      "Account,Amount,Date,Confirmation",
      "10,$20.25,4/1/2026,A1",
      "0010,20.25,4/1/2026,A2",
      "0010,20.25,4/1/2026,A2",
    );
    const first = await imported(town, "payments", file);
    expect(first.summary).toMatchObject({ counts: counts({ new: 2, refused: 1 }), amounts: { Payments: "40.50" } });
    expect(first.rows[0].message).toContain('"10" was taken as account 0010');
    expect((await imported(town, "payments", file)).summary.counts.new).toBe(0);
    expect(await town.balance(account)).toBe("-40.50");

    await undoImport(town.office, first.id);
    expect(await town.balance(account)).toBe("0.00");
    const second = await imported(town, "payments", file);
    await imported(town, "readings", lines("meter,date,reading", "00412,3/31/2026,2000", "7731-B,3/31/2026,600"));
    await town.bill("2026-01-01");
    await expect(undoImport(town.office, second.id)).rejects.toThrow("A statement has shown");
    expect(await town.balance(account)).toBe("14.50");
    await town.expectSoundBooks();
  });

  test("a fixed-width layout is defined once, and chosen for the next file", async () => {
    const [town, account] = await billedInBangor();
    const lockbox = (cents: string) =>
      lines("H LOCKBOX 0401", `D${account.number.padStart(10, "0")}${cents}040126`, "T 1");
    const first = await upload(town, "payments", lockbox("0012550"));
    const fields = {
      0: { from: "2", to: "11" },
      1: { from: "12", to: "18", decimals: "2" },
      2: { from: "19", to: "24" },
    };
    await saveLayout(
      town.office,
      layoutInput.parse({ id: first.id, name: "Lockbox", prefix: "D", skipLines: "0", fields }),
    );
    await confirm(town, await check(town, first));

    const second = await upload(town, "payments", lockbox("0000569"));
    const { layouts } = await lookAtFile(town.office, second);
    await chooseFormat(town.office, formatInput.parse({ id: second.id, layoutId: layouts[0].id }));
    await confirm(town, await check(town, second));
    // $231.19 less $125.50 and $5.69.
    expect(await town.balance(account)).toBe("100.00");
  });
});

test("lab results are saved once, and can be undone until billed", async () => {
  const town = await open("lebanon");
  const account = await town.account({ city: { meter_size: "5/8" } }, { meter: {} });
  const file = lines(
    "Account,Sample Date,BOD5 (mg/L)",
    `${account.number},2/10/2026,410`,
    `${account.number},3/10/2026,390`,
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

describe("any kind", () => {
  test("refused rows download with line and cause, and go straight back once mended", async () => {
    const town = await meteredTown();
    const first = await imported(
      town,
      "readings",
      lines("meter,date,reading", "00412,3/31/2026,7,000", "7731-C,3/30/2026,4500"),
    );
    const csv = await refusedCsv(town, first);
    expect(csv.split("\n")).toEqual([
      "\uFEFFmeter,date,reading,Line in the original,Why it was refused",
      expect.stringMatching(/^00412,3\/31\/2026,7,2,"This row has more values.*",000$/),
      '7731-C,3/30/2026,4500,3,"There is no meter ""7731-C""."',
      "",
    ]);
    const second = await imported(town, "readings", csv.replace("7731-C", "7731-B"));
    expect(await readingsOf(town)).toEqual(["4500"]);
    expect(await refusedCsv(town, second)).toBe(`${csv.split("\n").slice(0, 2).join("\n")}\n`);
  });

  test("chosen columns are remembered for the same headings, but a date for every row is not", async () => {
    const town = await meteredTown();
    const file = lines("Tag,Dial,Was", "00412,7000,1000");
    const first = await upload(town, "readings", file);
    const choose = (columns, fixed = {}) =>
      chooseColumns(town.office, columnsInput.parse({ id: first.id, columns, fixed }));
    await expect(choose({ 0: "meter", 1: "reading" })).rejects.toThrow("Choose a column for date read.");
    await expect(choose({ 0: "meter", 1: "reading", 2: "reading" })).rejects.toMatchObject({ field: "columns.2" });
    await choose({ 0: "meter", 1: "reading", 2: "" }, { date: "3/31/2026", kind: "Customer" });
    expect((await work(town, first)).summary.counts).toEqual(counts({ new: 1 }));
    await discardImport(town.office, first.id);

    const look = await lookAtFile(town.office, await upload(town, "readings", file));
    expect(look.columns.map(({ field }) => field)).toEqual(["meter", "reading", ""]);
    expect(look.choices.fixed).toEqual({ kind: "Customer" });
  });

  test("a file without headings keeps its first row", async () => {
    const town = await meteredTown();
    await imported(town, "readings", "00412,3/31/2026,7000", {
      hasNoHeadings: true,
      mapping: { meter: 0, date: 1, reading: 2 },
    });
    expect(await readingsOf(town)).toEqual(["7000"]);
  });

  test.each(Object.keys(IMPORTERS))("every column of the %s template is recognized", async (kind) => {
    const town = await open("lebanon");
    const { columns, fields } = await lookAtFile(
      town.office,
      await upload(town, kind, await templateOf(town.office, kind)),
    );
    expect(columns.map(({ field }) => field)).toEqual(fields.map(({ key }) => key));
  });

  test.each(["avon-lake", "bangor", "cleona", "hopewell", "lebanon"])(
    "the accounts template imports in %s",
    async (book) => {
      const town = await open(book);
      const done = await imported(town, "accounts", await templateOf(town.office, "accounts"));
      expect([refusals(done), done.summary.counts.new]).toEqual([{}, 1]);
    },
  );

  test("a fault in a later batch takes back the earlier ones", async () => {
    const town = await open("cleona");
    const rows = Array.from(
      { length: ROWS_PER_BATCH + 1 },
      (_, index) => `${index + 1},Name ${index + 1},${index + 1} Elm St`,
    );
    const checked = await preview(
      town,
      "accounts",
      lines("Account,Name,Address", ...rows, "X,Fault,1 Oak St"),
      FROM_JANUARY,
    );
    await query(town.db, sql`ALTER TABLE customer ADD CONSTRAINT fault CHECK (name <> 'Fault')`);
    const failed = await confirm(town, checked);
    await query(town.db, sql`ALTER TABLE customer DROP CONSTRAINT fault`);
    expect(failed).toMatchObject({
      status: "mapping",
      linesDone: ROWS_PER_BATCH + 1,
      error: expect.stringContaining("Nothing was saved"),
    });
    expect(await town.db.account.count(mine(town))).toBe(0);
  });

  test("nothing is saved if the records changed after the preview, or the file was discarded", async () => {
    const town = await meteredTown();
    const file = lines("Account,Amount,Date", "0010,20,4/1/2026", "0011,30,4/1/2026");
    const [stale, dropped] = [await preview(town, "payments", file), await preview(town, "payments", file)];
    await imported(town, "payments", lines("Account,Amount,Date", "0010,20,4/1/2026"));
    expect((await confirm(town, stale)).error).toContain("changed after the preview");
    await queueImport(town.office, dropped.id, "importing");
    await discardImport(town.office, dropped.id);
    await expect(work(town, dropped)).rejects.toMatchObject({ code: "P2025" });
    expect(await town.balance(await accountOf(town, "0011"))).toBe("0.00");
  });

  test("another utility can neither reach an import nor pay its accounts", async () => {
    const [town, other] = [await meteredTown(), await open("cleona")];
    const file = lines("Account,Amount,Date", "0010,20,4/1/2026");
    await expect(undoImport(other.office, (await imported(town, "payments", file)).id)).rejects.toThrow("not found");
    expect(refusals(await preview(other, "payments", file))).toEqual({ 2: 'There is no account "0010".' });
  });

  test("1,000 rows take as many queries as 50", async () => {
    const files = {
      accounts: [
        "Account,Name,Address,Service,Meter size,Meter,Last reading,Balance",
        (n) => `${n},Name ${n},${n} Elm St,city,5/8,M${n},0,25`,
      ],
      readings: ["Meter,Date,Reading", (n) => `M${n},3/31/2026,${n}`],
      payments: ["Account,Date,Amount", (n) => `${n},4/2/2026,10`],
      lab_results: ["Account,Date,BOD", (n) => `${n},3/1/2026,400`],
    };
    async function queriesFor(size: number) {
      const [town, queries] = [await open("lebanon"), {}];
      for (const [kind, [headings, row]] of Object.entries(files)) {
        const checked = await preview(
          town,
          kind,
          lines(headings, ...Array.from({ length: size }, (_, n) => row(n + 1))),
          kind === "accounts" ? FROM_JANUARY : {},
        );
        sent.mockClear();
        expect((await confirm(town, checked)).summary.counts).toEqual(counts({ new: size }));
        // A connection that opens meanwhile sets itself up with two queries, which are not the import's.
        queries[kind] = sent.mock.calls.filter(
          ([statement]) => !/^SET timezone|^SELECT pg_backend_pid\(\) AS pid$/.test(statement),
        ).length;
        expect(queries[kind]).toBeGreaterThan(10);
      }
      return queries;
    }
    expect(await queriesFor(1000)).toEqual(await queriesFor(50));
  });
});

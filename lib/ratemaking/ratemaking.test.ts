import { describe, expect, test } from "vitest";
import { decimal } from "@/lib/core/decimal";
import { dataOf, sourceOf, withData } from "@/lib/rating/book-data";
import { rate } from "@/lib/rating/rate";
import { currentRateBook, saveRateBook } from "@/lib/utilities/rate-books";
import { useDatabase } from "@/test/support/database";
import { Town } from "@/test/support/town";
import { adoptDraft, draftInput, findDraft, saveDraft, startDraft } from "./drafts";
import { histogramOf } from "./histogram";
import { noticeInput, rateNotice, saveNotice } from "./rate-notice";
import { reviewDraft } from "./review";
import { raiseDraft, startStudy, studyInput } from "./studies";
import { workStudy } from "./work-study";

useDatabase();

const start = (town, values) =>
  startDraft(town.office, draftInput.parse({ title: "Next year", effectiveOn: "2027-01-01", ...values }));

async function edit(town, { id }, path, value) {
  const { source, edits } = await findDraft(town.office, id);
  await saveDraft(town.office, { id, edits, data: withData(dataOf(source), path, value) });
  return findDraft(town.office, id);
}

const adopt = (town, { id, edits }, effectiveOn = "2027-01-01") =>
  adoptDraft(town.office, { id, edits, resolution: "Resolution 26-9", effectiveOn });

async function study(town, values) {
  const { id } = await startStudy(town.office, studyInput.parse(values));
  await workStudy(town.db, id);
  const { result, error } = await town.db.rateStudy.findUniqueOrThrow({ where: { id } });
  expect(error).toBeNull();
  return result;
}

const SEWER = { parts: { "schedules:sewer": "on" } };
const NEW_VERSION = ["schedules", "sewer", "versions", 2];

describe("a draft", () => {
  test("raised by 4% lists only what changes, and is adopted with its resolution and date", async () => {
    const town = await Town.open("cleona");
    const draft = await start(town, { ...SEWER, percent: "4%" });
    const { changes } = await reviewDraft(town.office, draft);
    expect(changes).toHaveLength(8);
    expect(changes[0]).toEqual({
      place: "Sewer › from Jan 1, 2027 › Minimum charge › amount",
      before: "$55.00",
      after: "$57.20",
    });
    expect((await currentRateBook(town.office)).number).toBe(1);
    await expect(adopt(town, draft, "2015-02-01")).rejects.toThrow("oldest first");
    await adopt(town, draft, "2027-04-01");
    const { book } = await currentRateBook(town.office);
    expect(book.schedules.sewer.versions.map(({ effective, authority }) => [effective, authority]).slice(1)).toEqual([
      ["2015-04-01", "2015 rate schedule"],
      ["2027-04-01", "Resolution 26-9"],
    ]);
    // 30 x 6.24 + 8.32 + 31 x 4.63
    expect(rate(book, { schedule: "sewer", usage: "31000", facts: {} }).total).toBe("339.05");
    await expect(adopt(town, draft)).rejects.toThrow("has been adopted");
  });

  test("says what becomes of a period that its date cuts", async () => {
    const town = await Town.open("cleona");
    const noticeFor = async (effectiveOn) =>
      (await reviewDraft(town.office, await start(town, { ...SEWER, effectiveOn }))).midPeriod;
    expect([await noticeFor("2027-01-01"), await noticeFor("2027-02-15")]).toEqual([
      null,
      "Feb 15, 2027 falls inside a billing period, Jan–Mar 2027. That period is shared by days, as set under General.",
    ]);
  });

  test("is reviewed in the words of its forms", async () => {
    const town = await Town.open("cleona");
    const draft = await start(town, SEWER);
    await edit(town, draft, ["facts", "w"], {
      label: "Winter",
      type: "usages",
      source: "past-usage",
      months: ["12", "1"],
    });
    const edited = await edit(town, draft, [...NEW_VERSION, "winter_usage"], { of: "w", use_as: "cap" });
    expect((await reviewDraft(town.office, edited)).changes.map(({ place, after }) => `${place}: ${after}`)).toEqual([
      "Sewer › from Jan 1, 2027 › winter usage › take their: Average",
      "Sewer › from Jan 1, 2027 › winter usage › based on: Winter",
      "Sewer › from Jan 1, 2027 › winter usage › use it: As a cap on usage",
      "Details › Winter › it is: Several periods' usage",
      "Details › Winter › it comes from: Past usage",
      "Details › Winter › months: December, January",
    ]);
  });

  test("cannot be adopted while an example fails, and neither can the text be saved", async () => {
    const town = await Town.open("cleona");
    const draft = await edit(
      town,
      await start(town, SEWER),
      [...NEW_VERSION, "examples"],
      [{ usage: "4000", total: "60.00" }],
    );
    await expect(adopt(town, draft)).rejects.toThrow("gives $55.00, but should give $60.00");
    await expect(saveRateBook(town.office, draft.source, 1)).rejects.toThrow("a worked example fails");
    await adopt(town, await edit(town, draft, [...NEW_VERSION, "charges", 0, "amount"], "60.00"));
    expect((await currentRateBook(town.office)).number).toBe(2);
  });

  test("keeps the book's comments, and another manager's change to something else", async () => {
    const town = await Town.open("bangor");
    const [first, second, third] = [await start(town, {}), await start(town, {}), await start(town, {})];
    await adopt(town, await edit(town, first, ["penalty", "percent"], "8"));
    await adopt(town, await edit(town, second, ["funds", "storm"], "Stormwater"));
    const { source, book } = await currentRateBook(town.office);
    expect([book.penalty.percent.toFixed(), book.funds.storm]).toEqual(["8", "Stormwater"]);
    expect(source).toContain("divided_by: 237 # gallons a day in an EDU");
    await expect(adopt(town, await edit(town, third, ["penalty", "percent"], "9"))).rejects.toThrow(
      "also changed penalty › percent",
    );
  });

  test("refuses a save from a page that is out of date, and one that is no valid book", async () => {
    const town = await Town.open("cleona");
    const draft = await start(town, SEWER);
    await expect(edit(town, draft, [...NEW_VERSION, "charges", 0, "amount"], "5x")).rejects.toThrow("is not a number");
    await edit(town, draft, ["name"], "Cleona");
    await expect(
      saveDraft(town.office, { id: draft.id, edits: draft.edits, data: dataOf(draft.source) }),
    ).rejects.toThrow("after you opened it");
  });
});

describe("a study", () => {
  /** Five quarters. Each, one account uses 4,000 gallons for $55.00 and the other 31,000 for $325.95. */
  async function billedTown() {
    const town = await Town.open("cleona", "2026-04-02");
    const options = { meter: {}, openedOn: "2025-01-01" };
    const accounts = [
      await town.account({ sewer: {} }, options),
      await town.account({ sewer: {} }, { ...options, class: "commercial" }),
    ];
    for (const [index, end] of ["2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31", "2026-03-31"].entries()) {
      await town.read(accounts[0].meter, end, String(4000 * (index + 1)));
      await town.read(accounts[1].meter, end, String(31_000 * (index + 1)));
      await town.bill(end);
    }
    return town;
  }

  test("prices the last twelve months by service and class, and finds the raise that meets a target", async () => {
    const town = await billedTown();
    const draft = await edit(town, await start(town, SEWER), [...NEW_VERSION, "charges", 0, "amount"], "60.50");
    const result = await study(town, { draftId: draft.id, target: "1,700" });
    expect(result).toMatchObject({
      periods: { from: "2025-04-01", to: "2026-03-31" },
      total: { bills: 8, billed: "1523.80", before: "1523.80", studied: "1545.80" },
      byClass: [
        { name: "Commercial", studied: "1303.80" },
        { name: "Residential", before: "220.00", studied: "242.00" },
      ],
      hardestHit: [{ name: "Customer 1" }],
      // At 9.9%: 4 x (66.49 + 30 x 6.59 + 8.79 + 31 x 4.89) is 1,698.28. At 10%: 4 x (66.55 + 198 + 8.80 + 31 x 4.90).
      toMeetTarget: { percent: "10", revenue: "1701.00" },
    });
    expect(histogramOf(result.accountsByPercent).filter(({ accounts }) => accounts > 0)).toEqual([
      { label: "No change", accounts: 1 },
      { label: "+9–10%", accounts: 1 },
    ]);
    await raiseDraft(town.office, { id: draft.id, edits: draft.edits, percent: decimal("10") });
    expect((await study(town, { draftId: draft.id })).total.studied).toBe("1701.00");
  });

  test("reads what a draft newly depends on from the accounts, and lists what it cannot price", async () => {
    const town = await billedTown();
    let draft = await edit(town, await start(town, SEWER), ["facts"], {
      units: { label: "Units", source: "units" },
      area: { label: "Area" },
    });
    draft = await edit(town, draft, [...NEW_VERSION, "charges", 3], {
      kind: "per-unit",
      label: "Capital",
      quantity: "units",
      price: "2",
    });
    expect((await study(town, { draftId: draft.id })).total.studied).toBe("1539.80");
    draft = await edit(town, draft, [...NEW_VERSION, "charges", 3, "quantity"], "area");
    expect(await study(town, { draftId: draft.id })).toMatchObject({
      total: { bills: 0 },
      leftOut: { count: 8, examples: [{ reason: "Area is needed but was not given." }, {}] },
    });
    expect((await reviewDraft(town.office, draft)).newDetails).toEqual(["Area on Sewer"]);
  });

  test("of a version, over the periods billed under it, gives back what was billed", async () => {
    const town = await Town.open("cleona", "2015-07-02");
    const accounts = [
      await town.account({ sewer: {} }, { meter: {}, openedOn: "2015-01-01" }),
      await town.account({ sewer: {} }, { meter: {}, openedOn: "2015-02-15" }),
    ];
    for (const [index, end] of ["2015-03-31", "2015-06-30"].entries()) {
      for (const { meter } of accounts) await town.read(meter, end, String(31_400 * (index + 1)));
      await town.bill(end);
    }
    // The second account has 45 of 90 days, so its bounds are halved: 15 x 6 + 10 x 8 + 6 x 9 + 31 x 5 is 379.00.
    expect((await study(town, { ratesOn: "2015-01-01", periodsTo: "2015-03-31" })).total).toMatchObject({
      billed: "691.00",
      studied: "691.00",
    });
    expect((await study(town, { ratesOn: "2015-04-01", periodsFrom: "2015-04-01" })).total).toMatchObject({
      billed: "651.90",
      before: "624.00",
      studied: "651.90",
    });
    await expect(study(town, { periodsTo: "2014-01-01" })).rejects.toThrow("No posted bill");
  });
});

test("the notice compares flat and metered schedules, and leaves out those that do not change", async () => {
  const town = await Town.open("bangor");
  const draft = await start(town, {
    parts: { "schedules:sewer-flat": "on", "schedules:sewer-metered": "on" },
    percent: "10",
  });
  await saveNotice(town.office, noticeInput.parse({ id: draft.id, usages: { "sewer-metered": "5,000 8,000" } }));
  const { schedules } = await rateNotice(town.office, await findDraft(town.office, draft.id));
  expect(schedules.flatMap(({ tables }) => tables[0].rows)).toEqual([
    ["1 EDU", "$114.50", "$125.95", "+$11.45 (+10.0%)"],
    ["5,000 gallons", "$38.24", "$42.06", "+$3.82 (+10.0%)"],
    ["8,000 gallons", "$54.11", "$59.52", "+$5.41 (+10.0%)"],
  ]);
});

test("a draft leaves behind a spent surcharge, the tax on it, and a rider that has ended", async () => {
  const town = await Town.open("cleona");
  const drought = { kind: "flat", id: "drought", label: "Drought", amount: "5", until: "2026-06-30" };
  const tax = (label, ids) => ({ kind: "percentage", label, percent: "6", of_charges: ids });
  const charges = [
    { kind: "flat", id: "base", label: "Base", amount: "10" },
    drought,
    tax("Drought tax", "drought"),
    tax("Tax", ["base", "drought"]),
  ];
  const part = (name, charges) => ({ name, versions: [{ effective: "2026-01-01", charges }] });
  await town.editRates((source) =>
    sourceOf({ ...dataOf(source), riders: { mixed: part("Mixed", charges), spent: part("Spent", [drought]) } }),
  );
  const draft = await start(town, { parts: { "riders:mixed": "on", "riders:spent": "on" } });
  await raiseDraft(town.office, { id: draft.id, edits: draft.edits, percent: decimal("10") });
  const { riders } = dataOf((await findDraft(town.office, draft.id)).source);
  expect(riders.spent.versions).toHaveLength(1);
  expect(riders.mixed.versions[1].charges).toMatchObject([{ amount: "11.00" }, tax("Tax", ["base"])]);
});

test("a draft whose new version is redated gives notice of the new date", async () => {
  const town = await Town.open("cleona");
  const started = await start(town, { ...SEWER, percent: "10" });
  const notice = await rateNotice(town.office, await edit(town, started, [...NEW_VERSION, "effective"], "2027-07-01"));
  expect(notice.opening).toContain("Jul 1, 2027");
  expect(notice.schedules).toHaveLength(1);
});

test("the notice takes its usages from accounts like the one that it prices", async () => {
  const town = await Town.open("lebanon", "2026-04-02");
  for (const size of [...Array(20).fill("5/8"), "4"]) {
    const { meter } = await town.account({ city: { meter_size: size } }, { meter: {} });
    await town.read(meter, "2026-03-31", size === "4" ? "400000" : "12000");
  }
  await town.bill("2026-03-31");
  const draft = await start(town, { parts: { "schedules:city": "on" }, percent: "4" });
  expect((await rateNotice(town.office, draft)).schedules[0].usages).toEqual(["12000"]);
});

test("a raise keeps monthly and quarterly prices at their share of the year's", async () => {
  const town = await Town.open("lebanon");
  const draft = await start(town, { parts: { "riders:customer-charge": "on" }, percent: "4" });
  const { changes, warnings } = await reviewDraft(town.office, draft);
  // 4,930.75 a year becomes 5,127.98, and a twelfth of that is 427.33. On its own, 410.90 would become 427.34.
  expect(changes.find(({ before }) => before === "$410.90").after).toBe("$427.33");
  // 43.14 is a fourth of 172.58, rounded down. At 10% the year is 189.84, and its fourth 47.46 and not 47.45.
  const tenth = await reviewDraft(
    town.office,
    await start(town, { parts: { "riders:customer-charge": "on" }, percent: "10" }),
  );
  expect(tenth.changes.find(({ before }) => before === "$43.14").after).toBe("$47.46");
  expect(warnings).toEqual([]);
});

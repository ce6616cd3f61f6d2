import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sum } from "@/lib/core/decimal";
import { shippedRateBookNames, shippedRateBookSource } from "@/lib/utilities/shipped-rate-books";
import { outlineVersion } from "./outline";
import { parseRateBook } from "./parse-rate-book";
import { rate } from "./rate";
import { typedRequest } from "./typed-request";

const books = Object.fromEntries(
  shippedRateBookNames().map((name) => [name, parseRateBook(shippedRateBookSource(name))]),
);
const quote = (name, schedule, typed) => rate(books[name], typedRequest(books[name], schedule, typed));
const amounts = (rating) => rating.lines.map((line) => line.amount);
const FIRST_QUARTER = { from: "2026-01-01", to: "2026-03-31" };

describe.each(["bills", "fees"])("the cases in %s.csv", (file) => {
  const rows = parse(readFileSync(`test/cases/${file}.csv`), { columns: true });
  test.each(rows)("$ratebook $schedule is $expected", (row) =>
    expect(quote(row.ratebook, row.schedule, row).total).toBe(row.expected),
  );
});

describe("explanations", () => {
  test("follow Avon Lake's own example step by step", () => {
    expect(quote("avon-lake", "water", { usage: "72000" }).lines.map((line) => line.explanation)).toEqual([
      "Covers the first 2,000 gallons: $4.25",
      "48,000 gallons at $2.08 per 1,000 = $99.84",
      "22,000 gallons at $1.71 per 1,000 = $37.62",
    ]);
  });

  test("show deductions and rounding", () => {
    expect(quote("hopewell", "elsa-metered", { usage: "4000", irrigation: "1450" }).notes).toEqual([
      "4,000 cubic feet less 1,450 cubic feet for irrigation leaves 2,550 cubic feet.",
    ]);
    expect(quote("cleona", "sewer", { usage: "30999" }).notes[0]).toContain("30,999 counts as 30,000");
  });

  test("a strength under its limit is a line of zero, never a credit", () => {
    const rating = quote("lebanon", "city", {
      usage: "1000000",
      meter_size: '5/8"',
      frequency: "Quarterly",
      bod: "100",
      tp: "6.6",
    });
    // 8.34 pounds at $21.00361.
    expect(amounts(rating)).toEqual(["5300.00", "43.14", "0.00", "175.17"]);
  });

  test("a table is laid out as the ordinance prints it", () => {
    const { lebanon } = books;
    const [charge] = outlineVersion(lebanon, lebanon.schedules.city, lebanon.riders["customer-charge"].versions[0]);
    expect(charge.columns).toEqual(["Quarterly", "Monthly", "Annual"]);
    expect(charge.rows[4]).toMatchObject({ applies: "1 1/2 inch", prices: ["$246.54", "$82.18", "$986.15"] });
  });
});

describe("versions", () => {
  test("a period that straddles a change is priced whole under each and weighted by days", () => {
    // 180, 8 and 124 for 31 of 92 days; 180, 8 and 137.95 for the other 61.
    const rating = quote("cleona", "sewer", { usage: "31000", from: "2015-03-01", to: "2015-05-31" });
    expect(amounts(rating)).toEqual(["60.65", "2.70", "41.78", "119.35", "5.30", "91.47"]);
    expect(rating.lines.map((line) => line.version)).toEqual([
      ...Array(3).fill("2015-01-01"),
      ...Array(3).fill("2015-04-01"),
    ]);
  });

  test("a rate book can bill such a period under one version instead", () => {
    const under = (rule) =>
      rate(parseRateBook(`${shippedRateBookSource("cleona")}\nrules: { rate_change: ${rule} }`), {
        schedule: "sewer",
        usage: "31000",
        facts: {},
        period: { from: "2015-03-01", to: "2015-05-31" },
      }).total;
    expect([under("first-day"), under("last-day")]).toEqual(["312.00", "325.95"]);
  });

  test("by bill date, the date of the bill decides whenever the water was used", () => {
    const typed = { usage: "12000", meter_size: "5/8", frequency: "quarterly", from: "2025-01-01", to: "2025-03-31" };
    expect(quote("lebanon", "city", { ...typed, billed_on: "2025-04-01" }).total).toBe("106.74");
    expect(() => quote("lebanon", "city", { ...typed, billed_on: "2025-03-31" })).toThrow(
      "has no rates for Mar 31, 2025",
    );
  });

  test("days before the first version are an error, never the nearest version", () => {
    expect(() => quote("cleona", "sewer", { usage: "1", from: "2014-12-01", to: "2015-02-28" })).toThrow(
      "has no rates for Dec 1, 2014",
    );
  });
});

describe("part of a period", () => {
  const half = { period: FIRST_QUARTER, served: { from: "2026-02-15", to: "2026-03-31" } };

  test("scales the minimum, its allowance and the tier bounds", () => {
    // 45 of 90 days: $2.125 covers 1,000 gallons, and the first tier ends at 25,000.
    expect(amounts(rate(books["avon-lake"], { schedule: "water", usage: "30000", facts: {}, ...half }))).toEqual([
      "2.13",
      "49.92",
      "8.55",
    ]);
  });

  test("scales a threshold on usage", () => {
    // 3,000 gallons is above half of 5,000: 3 x 6.00 and 3 x 3.45.
    expect(amounts(rate(books.cleona, { schedule: "sewer", usage: "3000", facts: {}, ...half }))).toEqual([
      "18.00",
      "10.35",
    ]);
  });

  test("charges a yearly price by the day, and leaves the other lines whole", () => {
    const factChanges = [
      { from: "2026-02-01", facts: { edu: "1", sump_pump: "yes" } },
      { from: "2026-02-02", facts: { edu: "1" } },
    ];
    expect(
      amounts(rate(books.bangor, { schedule: "sewer-flat", facts: { edu: "1" }, factChanges, period: FIRST_QUARTER })),
    ).toEqual(["114.50", "7.53"]);
  });
});

describe("bad input", () => {
  test.each([
    ["hopewell", "elsa-metered", { usage: "100", irrigation: "101" }, "more than the usage of 100 cubic feet"],
    ["hopewell", "elsa-well", {}, "Bedrooms is needed"],
    ["hopewell", "elsa-well", { bedrooms: "0" }, "no price for 0"],
    ["hopewell", "elsa-well", { bedrooms: "2.5" }, "whole number"],
    ["lebanon", "city", { usage: "1", meter_size: "7", frequency: "monthly" }, "must be one of none, 5/8"],
    ["avon-lake", "water", {}, "needs the usage"],
    ["avon-lake", "water", { usage: "-1" }, "is negative"],
    ["avon-lake", "water", { usage: "1", from: "2026-02-01", to: "2026-01-01" }, "before it begins"],
    ["avon-lake", "constructor", {}, "has no schedule or fee"],
    ["bangor", "capacity-reservation", { edu: "1", year: "4" }, "no price for 4"],
  ])("%s %s %j", (name, schedule, typed, message) => expect(() => quote(name, schedule, typed)).toThrow(message));
});

test("the engineer's figure replaces the drainage formula", () => {
  expect(amounts(quote("bangor", "sewer-flat", { edu: "1", drainage_sqft: "1000", drainage_edu: "2" }))).toEqual([
    "114.50",
    "229.00",
  ]);
});

test("conversion, rounding up, a percentage of chosen lines and a cap work together", () => {
  const book = parseRateBook(`
format: 1
name: Parts
funds: { water: Water }
schedules:
  water:
    name: Water
    fund: water
    frequency: monthly
    usage: { unit: cubic-feet, round: { to: 100, direction: up } }
    versions:
      - effective: 2020-01-01
        charges:
          - { kind: flat, label: Base, amount: $10.00 }
          - { kind: per-unit, id: use, label: Use, quantity: { of: usage, in: gallons }, price: 11.41, per: "1,000" }
          - { kind: percentage, label: Tax, percent: 6, of_charges: use }
          - { kind: cap, label: Cap, amount: 100 }`);
  // 901 rounds up to 1,000 cubic feet, which is 7,480.52 gallons.
  expect(amounts(rate(book, { schedule: "water", usage: "901", facts: {} }))).toEqual([
    "10.00",
    "85.35",
    "5.12",
    "-0.47",
  ]);
});

describe("against separately written arithmetic, in whole cents", () => {
  const line = (gallons, centsPerThousand) => Math.floor((Math.max(0, gallons) * centsPerThousand + 500) / 1000);
  const blocks = (gallons, steps) =>
    steps.reduce(
      (total, [from, price], index) => total + line(Math.min(gallons, steps[index + 1]?.[0] ?? Infinity) - from, price),
      0,
    );
  const cleona = (read) => {
    const gallons = read - (read % 1000);
    if (gallons <= 5000) return 5500;
    return (
      blocks(gallons, [
        [0, 600],
        [30000, 800],
        [50000, 900],
        [100000, 950],
      ]) + line(gallons, gallons > 50000 ? 545 : gallons > 30000 ? 445 : 345)
    );
  };
  const washington = [
    [6000, 1200],
    [9000, 1300],
    [12000, 1400],
    [15000, 1500],
    [18000, 1600],
    [21000, 1800],
    [24000, 2000],
    [27000, 2200],
    [30000, 2400],
    [35000, 2600],
  ];

  test.each([
    [
      "avon-lake",
      "water",
      (gallons) =>
        425 +
        blocks(gallons, [
          [2000, 208],
          [50000, 171],
          [250000, 142],
        ]),
    ],
    ["avon-lake", "wastewater", (gallons) => 2300 + line(gallons - 2000, 730)],
    ["hopewell", "washington-water", (gallons) => 7500 + blocks(gallons, washington)],
    ["bangor", "sewer-metered", (gallons) => 3824 + line(gallons - 5000, 529)],
    ["cleona", "sewer", cleona],
  ])("%s %s", (name, schedule, expectedCents) => {
    fc.assert(
      fc.property(fc.oneof(fc.nat(60_000), fc.nat(400_000)), (gallons) => {
        const rating = quote(name, schedule, { usage: String(gallons) });
        expect(Number(rating.total.replace(".", ""))).toBe(expectedCents(gallons));
        expect(sum(amounts(rating)).toFixed(2)).toBe(rating.total);
      }),
    );
  });

  test("the minimum and the tiers share out exactly the usage", () => {
    fc.assert(
      fc.property(fc.nat(400_000), (gallons) => {
        expect(
          sum(quote("avon-lake", "water", { usage: String(gallons) }).lines.map(({ quantity }) => quantity)).toFixed(),
        ).toBe(String(gallons));
      }),
    );
  });
});

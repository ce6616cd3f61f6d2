import { expect, test } from "vitest";
import { parseRateBook } from "../parse-rate-book";
import { rate } from "../rate";
import { typedRequest } from "../typed-request";
import { asRateBookSource, convertOwrs } from "./convert-owrs";

const file = (fields: string, metadata = "bill_frequency: Bi-Monthly") =>
  [
    "metadata:",
    "  utility_name: Dry Creek",
    "  effective_date: 7/1/2017",
    `  ${metadata}`,
    "rate_structure:",
    "  RESIDENTIAL_SINGLE:",
    ...fields.split("\n").map((line) => `    ${line}`),
  ].join("\r\n");

/** Through the text, as the browser's import goes. */
function priced(fields: string, usage: string, facts = {}) {
  const book = parseRateBook(asRateBookSource(file(fields)));
  return rate(book, typedRequest(book, "residential_single", { usage, ...facts }));
}

const TIERS = "commodity_charge: Tiered\ntier_starts: [0, 11, 31]\ntier_prices: [2, 3, 5]\n";

test.each([
  // 10 x 2 + 20 x 3 + 2 x 5
  ["a tier ends one before the next start", `${TIERS}bill: commodity_charge`, "32", {}, "90.00"],
  [
    "the _commodity names are the same",
    `${TIERS.replace(/(tier_\w+)/g, "$1_commodity")}bill: commodity_charge`,
    "32",
    {},
    "90.00",
  ],
  [
    "sewer has its own tiers",
    `${TIERS}sewer_charge: Tiered\nsewer_tier_starts: [0, 6]\nsewer_tier_prices: [1, 0]\nbill: commodity_charge+sewer_charge`,
    "32",
    {},
    "95.00",
  ],
  [
    "tiers can be part of other arithmetic",
    `${TIERS}base: 10\nbill: (base+commodity_charge)*dwellings/4`,
    "32",
    { dwellings: "3" },
    "75.00",
  ],
  [
    "a factor on the bill is a surcharge",
    `${TIERS}base: [10]\nbill: 1.015*(base+commodity_charge)`,
    "32",
    {},
    "101.50",
  ],
  ["a credit comes off", `${TIERS}rebate: -4\nrefund: 1.5\nbill: commodity_charge+rebate-refund`, "32", {}, "84.50"],
  [
    "a repeated start leaves an empty tier",
    "c: Tiered\ntier_starts: [0, 1, 6, 6]\ntier_prices: [9, 1, 9, 2]\nbill: c",
    "7",
    {},
    "9.00",
  ],
  [
    "a broken field that the bill does not reach is ignored",
    "junk: a +* b\nloop: loop\nbill: 2.5*usage_ccf",
    "4",
    {},
    "10.00",
  ],
  ["arithmetic is decimal", "bill: (0.1+0.2)*1000000000*usage_ccf/3", "100.000000001", {}, "10000000000.10"],
  [
    "a size can hold the separator",
    'base:\n  depends_on: [meter_size, city_limits]\n  values:\n    1|1/2"|inside: 30\n    1|1/2"|outside: 45\n    1"|outside: 9\nbill: base',
    "0",
    { meter_size: '1|1/2"', city_limits: "outside" },
    "45.00",
  ],
  [
    "sizes can have different numbers of tiers",
    'c: Tiered\ntier_starts:\n  depends_on: meter_size\n  values:\n    1": [0, 11, 21]\n    2": [0, 16]\ntier_prices: [1, 2, 4]\nbill: c',
    "40",
    { meter_size: "2" },
    "65.00",
  ],
  // 2.5 and 3.5 round to 2 and 4, so the budget is 6, and 175% of it, 10.5, rounds to 10: 2 x 1 + 4 x 2 + 4 x 3 + 2 x 10.
  [
    "a budget rounds half to even, and its tiers end at the starts",
    "c: Budget\nindoor: hhsize*1.25\noutdoor: 3.5\nbudget: indoor+outdoor\ntier_starts: [0, indoor, 100%, 175%]\ntier_prices: [1, 2, 3, 10]\nbill: c",
    "12",
    { hhsize: "2" },
    "42.00",
  ],
])("%s", (_, fields, usage, facts, total) => expect(priced(fields, usage, facts).total).toBe(total));

test("the heading gives the unit, the frequency and the date", () => {
  expect(convertOwrs(file("bill: 5", "bill_unit: kgal")).book).toMatchObject({
    notes: expect.arrayContaining([expect.stringContaining("taken as monthly")]),
    schedules: { residential_single: { usage: { unit: "thousand-gallons" }, versions: [{ effective: "2017-07-01" }] } },
  });
  expect(convertOwrs(file("bill: 5")).book.schedules.residential_single.frequency).toEqual(["bimonthly"]);
});

const chain = (length: number, link: (next: string) => string) =>
  Array.from({ length }, (_, index) => `f${index}: ${link(`f${index + 1}`)}`).join("\n") + `\nf${length}: 1\nbill: f0`;

test.each([
  ["a: b*2\nb: a+1\nbill: a", "in a circle: a → b → a"],
  ["bill: 5+missing_charge", "Missing charge is needed"],
  [chain(60, (next) => `${next}+1`), "more than 40 levels deep"],
  [chain(30, (next) => `${next}+${next}`), "more than 100 parts"],
  [chain(30, (next) => `99*${next}*${next}`), "too large"],
  [`bill: ${"(1+".repeat(60)}1${")".repeat(60)}`, "nests more than 40 levels"],
  ["bill: process.exit(1)", "is not a number or a formula"],
  ["bill: system(1)", '"system" is not one of the functions'],
  ["bill: 5/usage_ccf", "divides by zero"],
  ["c: Tiered\ntier_starts: [0, 5]\ntier_prices: [1]\nbill: c", "tier_starts has 2 entries, but tier_prices has 1"],
  ["base: 5", "no bill formula"],
  ["drought_charge: Budget\nbudget_drought: 5\nbill: drought_charge", "has a water budget of its own"],
  ["base: 5\nbase: 6\nbill: base", 'Line 8: Map keys must be unique, but "base" is repeated'],
  ["base: 5\nrate:\u00a06\nbill: base", "Line 8: This must be a name, a colon and an ordinary space"],
  ["base: 5\n  rate: 6\nbill: base", "Line 8: This is indented under line 7"],
])("%j is refused with its cause", (fields, cause) => expect(() => priced(fields, "0")).toThrow(cause));

test("a broken class leaves the others usable", () => {
  const { book, refusals } = convertOwrs(`${file("bill: 5")}\r\n  FIRE:\r\n    bill: bill`);
  expect(Object.keys(book.schedules)).toEqual(["residential_single"]);
  expect(refusals.get("fire")).toContain("The class FIRE cannot be used");
});

import { describe, expect, test } from "vitest";
import { shippedRateBookNames, shippedRateBookSource } from "@/lib/utilities/shipped-rate-books";
import { parseRateBook } from "../parse-rate-book";
import { proveExamples } from "./examples";
import { warningsFor } from "./warnings";

function edited(name: string, ...swaps: string[][]) {
  let source = shippedRateBookSource(name);
  for (const [before, after] of swaps) {
    expect(source).toContain(before);
    source = source.replace(before, after);
  }
  return parseRateBook(source);
}

const warnings = (book) => warningsFor(book).map(({ message }) => message);

describe("examples", () => {
  test.each(shippedRateBookNames())("those of %s hold", (name) => {
    const results = proveExamples(edited(name));
    expect(results.length).toBeGreaterThan(1);
    expect(results.filter(({ holds }) => !holds)).toEqual([]);
  });

  test("Bangor's $305 holds to the dollar, and not to the cent", () => {
    const roof = (book) => proveExamples(book).find(({ label }) => label.includes("roof, for a month"));
    expect(roof(edited("bangor"))).toMatchObject({ expected: "$305", actual: "$305.33", holds: true });
    expect(roof(edited("bangor", ["precision: 1", "precision: 0.01"])).holds).toBe(false);
  });

  test.each([
    ["charge: Treatment", "charge: Treatmint", 'no charge called "Treatmint"'],
    ["usage: 5000, total", "facts: { rooms: 2 }, total", 'do not depend on "rooms"'],
    ["usage: 5000, total", "total", "needs the usage"],
  ])("one with %s written as %s fails with its cause", (before, after, cause) => {
    expect(proveExamples(edited("cleona", [before, after])).filter(({ holds }) => !holds)).toMatchObject([
      { error: expect.stringContaining(cause) },
    ]);
  });
});

describe("the checker", () => {
  test.each(["avon-lake", "bangor", "lebanon"])("has nothing to say of %s", (name) =>
    expect(warnings(edited(name))).toEqual([]),
  );

  test("finds Cleona's cliffs, and no gap between bands that are billed in whole thousands", () => {
    expect(warnings(edited("cleona"))).toHaveLength(4);
    expect(warnings(edited("cleona"))).toContain(
      "There is a cliff: the bill jumps from $283.50 at 30,000 gallons to $325.95 at 31,000 gallons.",
    );
  });

  test("catches Hopewell's leaflet, whether or not it is the price billed", () => {
    expect(warnings(edited("hopewell"))).toEqual([
      expect.stringContaining("$8.54 per 1,000 cubic feet is $0.854 per 100 cubic feet"),
    ]);
    // 11.41 x 7.48052 is 85.3527.
    expect(warnings(edited("hopewell", ["per: 100\n", "per: 1000\n"]))).toEqual([
      expect.stringContaining(
        "$11.41 per 1,000 gallons is $85.3527 per 1,000 cubic feet, but the price billed is $8.54 per 1,000 cubic feet",
      ),
    ]);
  });

  test.each([
    ["cleona", "from: 31000", "from: 35000", "Treatment has a gap: step 2 is printed as starting at 35,000 gallons"],
    ["cleona", "from: 51000", "from: 45000", "Treatment has an overlap"],
    ["cleona", "at_most: 5000", "at_most: 3000", "There is a gap: Minimum charge applies up to 3,000 gallons"],
    [
      "cleona",
      "amount: 55.00",
      "amount: 60.00",
      "The bill falls from $60.00 at 5,000 gallons to $56.70 at 6,000 gallons",
    ],
    [
      "cleona",
      "price: 5.45",
      "price: 54.5",
      "Non-treatment, step 3 goes up 990% from the last version, from $5.00 per 1,000 to $54.50 per 1,000",
    ],
    [
      "lebanon",
      "quarterly: 67.80",
      "quarterly: 67.82",
      "Customer charge (1 inch): $271.19 a year is $67.80 a quarter, not $67.82",
    ],
    [
      "bangor",
      "price: 114.50",
      "price: 112.00",
      "$458.00 a year is $114.50 a quarter, but the price billed is $112.00 a quarter",
    ],
  ])("in %s, %s written as %s is warned of", (name, before, after, words) => {
    expect(warnings(edited(name, [before, after]))).toContainEqual(expect.stringContaining(words));
  });
});

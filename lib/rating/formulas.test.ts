import { expect, test } from "vitest";
import { parseRateBook } from "./parse-rate-book";
import { rate } from "./rate";

function priced(charges: string[], facts = {}) {
  const book = parseRateBook(`
format: 1
name: Example
funds: { water: Water }
facts:
  meter: { label: Meter, type: choice, default: 1, choices: [{ value: 5/8 }, { value: 3/4 }, { value: 1 }] }
  homes: { label: Homes, default: 2 }
  winter: { label: Winter usage, type: usages, default: 4000 5000 }
schedules:
  water:
    name: Water
    fund: water
    frequency: monthly
    usage: { unit: gallons }
    versions: [{ effective: 2026-01-01, charges: [${charges.map((each) => `{ label: Water, ${each} }`)}] }]`);
  return rate(book, { schedule: "water", usage: "5432", facts });
}

test.each([
  [
    'kind: flat, amount: "round_down(usage / 1000 * 4.567, 0.01)"',
    "5,432 gallons ÷ 1,000 × 4.567, rounded down in steps of 0.01 = $24.80",
  ],
  [
    'kind: flat, amount: "min(usage, winter) / 100"',
    "(the lesser of 5,432 gallons and 4,500 (winter usage, averaged)) ÷ 100 = $45.00",
  ],
  [
    "kind: per-unit, price: 2, per: 1000, quantity: { fixed: usage, unit: gallon }",
    "Usage is 5,432 gallons; 5,432 gallons at $2.00 per 1,000 = $10.86",
  ],
  ["kind: per-unit, price: homes, per: 1000", "5,432 gallons at $2.00 per 1,000 (homes) = $10.86"],
])("%s is explained as %s", (charge, words) => expect(priced([charge]).lines[0].explanation).toBe(words));

test.each([
  ["5/8", "9.00"],
  ["3/4", "9.00"],
  ["1", "0.00"],
])("a condition on any of several choices prices a %s meter at %s", (meter, total) =>
  expect(priced(["kind: flat, amount: 9, when: { of: meter, is: [5/8, 3/4] }"], { meter }).total).toBe(total),
);

test("charges that share an id are taxed together", () => {
  const taxed = ["kind: flat, id: water, amount: 10", "kind: flat, id: water, amount: 20"];
  expect(priced([...taxed, "kind: percentage, percent: 10, of_charges: water"]).total).toBe("33.00");
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { bill } from "@/lib/cli/bill";
import { addDays, daysIn } from "@/lib/core/dates";
import { parseDate } from "@/lib/core/parse";
import { shippedRateBookSource } from "@/lib/utilities/shipped-rate-books";
import { dataOf, rewriteSource, sourceOf } from "./book-data";
import { parseRateBook } from "./parse-rate-book";
import { rate } from "./rate";

const price = fc.integer({ min: 0, max: 200_000 }).map((each) => (each / 10_000).toFixed(4));
const bounds = fc
  .uniqueArray(fc.integer({ min: 1, max: 90_000 }), { maxLength: 5 })
  .map((each) => each.sort((a, b) => a - b));

const version = fc
  .record({
    base: price,
    includes: fc.nat(5000),
    bounds,
    prices: fc.array(price, { minLength: 6, maxLength: 6 }),
    tax: fc.nat(20),
    off: fc.nat(100),
    summer: price,
  })
  .map(({ base, includes, bounds, prices, tax, off, summer }) => ({
    charges: [
      { kind: "minimum", label: "Base", amount: base, includes: String(includes) },
      {
        kind: "tiered",
        label: "Water",
        per: "1000",
        tiers: [...bounds, null].map((bound, index) => ({ up_to: bound?.toString(), price: prices[index] })),
      },
      { kind: "per-unit", label: "Daily", quantity: "days", price: { by: "season", table: { summer, winter: "0.1" } } },
      { kind: "discount", label: "Discount", percent: String(off) },
      { kind: "percentage", label: "Tax", percent: String(tax) },
    ],
  }));

const day = (offset: number) => addDays("2026-01-01", offset);

/** A book whose rates and season change somewhere in 2026, and a request for some days of a period in that year. */
const bill = fc
  .record({
    first: version,
    second: version,
    change: fc.integer({ min: 1, max: 300 }),
    start: fc.nat(200),
    length: fc.integer({ min: 28, max: 92 }),
    late: fc.nat(13),
    early: fc.nat(13),
    usage: fc.nat(150_000),
  })
  .map(({ first, second, change, start, length, late, early, usage }) => {
    const versions = [
      { ...first, effective: day(0) },
      { ...second, effective: day(change) },
    ];
    const season = {
      label: "Season",
      type: "choice",
      source: "season",
      choices: [
        { value: "summer", starts: "05-16" },
        { value: "winter", starts: "09-01" },
      ],
    };
    const data = {
      format: "1",
      name: "Any",
      funds: { water: "Water" },
      facts: { season },
      schedules: {
        water: { name: "Water", fund: "water", frequency: "quarterly", usage: { unit: "gallons" }, versions },
      },
    };
    const request = {
      schedule: "water",
      usage: String(usage),
      facts: {},
      period: { from: day(start), to: day(start + length - 1) },
      served: { from: day(start + late), to: day(start + length - 1 - early) },
    };
    return { data, book: parseRateBook(JSON.stringify(data)), request, servedDays: length - late - early };
  });

const inCents = (amount: string) => Number(amount.replace(".", ""));

test("the lines sum to the total, and each explanation ends in its line's amount", () => {
  fc.assert(
    fc.property(bill, ({ book, request }) => {
      const { lines, total } = rate(book, request);
      expect(lines.reduce((all, { amount }) => all + inCents(amount), 0)).toBe(inCents(total));
      for (const { explanation, amount } of lines) expect(explanation.replace(/[$,]/g, "")).toContain(amount);
    }),
  );
});

test("the minimum's and the tiers' quantities sum to the usage, across versions, seasons and part periods", () => {
  fc.assert(
    fc.property(bill, ({ book, request }) => {
      const gallons = rate(book, request).lines.filter(({ unit }) => unit === "gallons");
      expect(gallons.reduce((all, { quantity }) => all + Number(quantity), 0)).toBeCloseTo(Number(request.usage), 4);
    }),
  );
});

test("the parts of a prorated charge cover each day served exactly once", () => {
  fc.assert(
    fc.property(bill, ({ book, request, servedDays }) => {
      const parts = rate(book, request).lines.filter(({ component }) => component === "Daily");
      const ranges = parts.map(({ label }) => {
        const [, from, to] = /\((.*) – (.*)\)/.exec(label) ?? [];
        return from ? { from: parseDate(`${from}, 2026`), to: parseDate(to) } : request.served;
      });
      expect(ranges.map(({ from }) => from)).toEqual([
        request.served.from,
        ...ranges.slice(0, -1).map(({ to }) => addDays(to, 1)),
      ]);
      expect(ranges.at(-1).to).toBe(request.served.to);
      expect(ranges.reduce((days, range) => days + daysIn(range), 0)).toBe(servedDays);
    }),
  );
});

test("any book comes back whole from YAML, written afresh or over another book's text", () => {
  fc.assert(
    fc.property(bill, fc.string({ unit: "binary", minLength: 1 }), ({ data }, words) => {
      const plain = JSON.parse(JSON.stringify({ ...data, notes: [words] }));
      expect(dataOf(sourceOf(plain))).toEqual(plain);
      expect(dataOf(rewriteSource(shippedRateBookSource("avon-lake"), plain))).toEqual(plain);
    }),
    { numRuns: 60 },
  );
});

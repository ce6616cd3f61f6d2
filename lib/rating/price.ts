import { z } from "zod";
import { own } from "@/lib/core/collections";
import { type Decimal, decimal } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { listOf } from "@/lib/core/words";
import type { Facts } from "./facts";
import { factName, oneOrMany, shortOrLong } from "./schema-parts";

/** One level of keys for each fact in `by`. For a numeric fact, the key `3+` means three or more. */
export interface PriceTable {
  [key: string]: Decimal | PriceTable;
}
export interface LookUp {
  by: string[];
  table: PriceTable;
}
export type Price = Decimal | LookUp;

const tableSchema: field.Field<PriceTable> = z.lazy(() =>
  z.record(z.string(), shortOrLong(field.quantity, tableSchema)),
);

export const priceSchema: field.Field<Price> = shortOrLong(
  field.quantity,
  z.strictObject({ by: oneOrMany(factName), table: tableSchema }),
);

export const isFigure = (value: Price | PriceTable): value is Decimal =>
  typeof (value as Partial<Decimal>).isFinite === "function";

function rowFor(table: PriceTable, value: string): Decimal | PriceTable | undefined {
  const exact = own(table, value);
  if (exact) return exact;
  const [highestReached] = Object.keys(table)
    .filter((key) => /^[\d.]+\+$/.test(key) && decimal(value).gte(key.slice(0, -1)))
    .sort((a, b) => decimal(b.slice(0, -1)).cmp(a.slice(0, -1)));
  return highestReached ? table[highestReached] : undefined;
}

/** The price for these facts. `basis` says which row of a table was used: " (meter size: 2 inch)". */
export function resolvePrice(price: Price, facts: Facts): { value: Decimal; basis: string } {
  if (isFigure(price)) return { value: price, basis: "" };
  let entry: Decimal | PriceTable = price.table;
  for (const name of price.by) {
    const table = entry as PriceTable;
    const row = rowFor(table, facts.text(name));
    if (!row)
      throw facts.fault(name, `: there is no price for ${facts.text(name)}, only for ${listOf(Object.keys(table))}.`);
    entry = row;
  }
  const basis = price.by.map((name) => `${facts.definition(name).label.toLowerCase()}: ${facts.describe(name)}`);
  return { value: entry as Decimal, basis: ` (${basis.join("; ")})` };
}

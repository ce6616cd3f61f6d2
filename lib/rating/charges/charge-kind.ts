import { type Decimal, formatNumber } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { formatPrice } from "@/lib/core/money";
import type { Noun } from "@/lib/core/units";
import { conditionSchema } from "../condition";
import type { Price } from "../price";
import type { PricedLine, PricingContext } from "../pricing-context";
import type { QuantitySpec } from "../quantity";
import { code } from "../schema-parts";

export const commonFields = {
  label: field.line(),
  id: code.optional(),
  when: conditionSchema.optional(),
  note: field.paragraph().optional(),
};

/** One row of a charge as an ordinance would print it: "First 50,000 gallons", $2.08, "per 1,000 gallons". */
export interface OutlineRow {
  applies: string;
  /** Null when the ordinance states no figure. */
  price: Price | null;
  isPercent?: boolean;
  per: string;
}

export interface OutlineContext {
  /** Null for dollars. */
  nounFor(quantity: QuantitySpec): Noun | null;
  nameFor(quantity: QuantitySpec): string;
  /** "a quarter"; empty for a fee. */
  eachPeriod: string;
}

export interface ChargeKind<Charge> {
  price(charge: Charge, context: PricingContext): PricedLine[];
  outline(charge: Charge, context: OutlineContext): OutlineRow[];
}

export function atPrice(price: Decimal, per: Decimal): string {
  return `at ${formatPrice(price)} ${per.eq(1) ? "each" : `per ${formatNumber(per)}`}`;
}

export function perNoun(per: Decimal, noun: Noun | null): string {
  const [one, many] = noun ?? ["dollar", "dollars"];
  return per.eq(1) ? (one ? `per ${one}` : "each") : `per ${formatNumber(per)} ${many}`;
}

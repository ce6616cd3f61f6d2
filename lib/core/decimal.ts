import { Decimal as BaseDecimal } from "decimal.js";

const Exact = BaseDecimal.clone({ precision: 50, rounding: BaseDecimal.ROUND_HALF_UP, toExpNeg: -60, toExpPos: 60 });

export type Decimal = BaseDecimal;
/** A decimal string, or a decimal from any copy of decimal.js (Prisma has its own). Never a JS number. */
export type DecimalLike = string | { toFixed(): string; isFinite(): boolean };

export const ZERO: Decimal = new Exact(0);
export const ONE: Decimal = new Exact(1);

export function decimal(value: DecimalLike): Decimal {
  // Decimals never change, so one of ours needs no copy.
  const result =
    value instanceof Exact && value.constructor === Exact
      ? value
      : new Exact(typeof value === "string" ? value : value.toFixed());
  if (!result.isFinite()) throw new RangeError(`${result.toString()} is not a finite number`);
  return result;
}

export function sum(values: Iterable<DecimalLike>): Decimal {
  let total = ZERO;
  for (const value of values) total = total.plus(decimal(value));
  return total;
}

export const lesser = (a: Decimal, b: Decimal): Decimal => (a.lte(b) ? a : b);
export const greater = (a: Decimal, b: Decimal): Decimal => (a.gte(b) ? a : b);

/** Drops the residue of a division, so that a third times three is one again and ties stay ties. */
export const settle = (value: Decimal): Decimal => (value.decimalPlaces() > 24 ? value.toDecimalPlaces(24) : value);

export const ROUNDING_DIRECTIONS = ["down", "up", "nearest"] as const;
export type RoundingDirection = (typeof ROUNDING_DIRECTIONS)[number];
const MODES = {
  down: Exact.ROUND_FLOOR,
  up: Exact.ROUND_CEIL,
  nearest: Exact.ROUND_HALF_UP,
  even: Exact.ROUND_HALF_EVEN,
};

export function roundTo(value: Decimal, step: Decimal, direction: keyof typeof MODES): Decimal {
  return settle(value).toNearest(step, MODES[direction]);
}

/** With thousands separators, and between `least` and `most` decimal places. */
export function formatNumber(value: DecimalLike, least = 0, most = 4): string {
  const rounded = decimal(value).toDecimalPlaces(most);
  const [whole = "", fraction] = rounded.abs().toFixed(Math.max(least, rounded.decimalPlaces())).split(".");
  const sign = rounded.lt(0) ? "-" : "";
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

/** A change, with its plus or minus sign. */
export function formatSigned(change: Decimal, format: (size: Decimal) => string): string {
  return `${change.gt(0) ? "+" : change.lt(0) ? "−" : ""}${format(change.abs())}`;
}

import { z } from "zod";
import { type Decimal, ONE, ROUNDING_DIRECTIONS, ZERO, formatNumber, roundTo, settle } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { formatPrice } from "@/lib/core/money";
import { type Noun, VOLUME_UNITS, convertVolume, formatQuantity, formatVolume, nounOf } from "@/lib/core/units";
import { type PricingContext, scaled } from "./pricing-context";
import { factName, noun, oneOrMany, shortOrLong } from "./schema-parts";

export const USAGE = "usage";

const longForm = z
  .strictObject({
    of: factName.optional(),
    fixed: field.quantity.optional(),
    in: z.enum(VOLUME_UNITS).optional(),
    times: oneOrMany(field.quantity).optional(),
    divided_by: field.positive.optional(),
    round: z.enum(ROUNDING_DIRECTIONS).optional(),
    unless_given: factName.optional(),
    unit: noun.optional(),
    money: field.yesNo.optional(),
  })
  .refine(
    (spec) => (spec.of === undefined) !== (spec.fixed === undefined),
    "Give either `of` (usage or a fact) or `fixed`.",
  )
  .refine((spec) => !spec.in || spec.of === USAGE, "`in` converts usage, so it needs `of: usage`.")
  .refine(
    (spec) => spec.of !== USAGE || !(spec.times ?? spec.divided_by ?? spec.round ?? spec.unless_given),
    "Usage can only be converted with `in`. To round it, set `round` in the schedule's `usage`.",
  );

export type QuantitySpec = z.output<typeof longForm>;

export const quantitySchema: field.Field<QuantitySpec> = shortOrLong(
  factName.transform((of): QuantitySpec => ({ of })),
  longForm,
);

export interface Quantity {
  value: Decimal;
  isUsage: boolean;
  /** Null for dollars. */
  noun: Noun | null;
  /** The part that minimum charges cover, in the same unit. */
  allowance: Decimal;
  /** How a derived quantity was reached, ending in "; ". Empty otherwise. */
  working: string;
}

export function formatAs(value: Decimal, quantity: Pick<Quantity, "noun">): string {
  return quantity.noun ? formatQuantity(value, quantity.noun) : formatPrice(value.toDecimalPlaces(4));
}

/** A bound on usage shrinks with the days served, like the usage itself. */
export function boundFor(bound: Decimal, quantity: Quantity, context: PricingContext): Decimal {
  return quantity.isUsage ? scaled(bound, context) : bound;
}

function usageQuantity(spec: QuantitySpec, context: PricingContext): Quantity {
  if (!context.usage) throw new Error("A charge on usage escaped the rate book's checks");
  const { volume, unit } = context.usage;
  const target = spec.in ?? unit;
  const value = convertVolume(volume, unit, target);
  const working = target === unit ? "" : `${formatVolume(volume, unit)} is ${formatVolume(value, target)}; `;
  return {
    value,
    isUsage: true,
    noun: nounOf(target),
    allowance: convertVolume(context.allowance, unit, target),
    working,
  };
}

const ROUNDING_WORDS = { down: ", rounded down,", up: ", rounded up,", nearest: ", to the nearest whole," };

/** Null when the quantity rests on an optional fact that was not given. */
export function resolveQuantity(spec: QuantitySpec, context: PricingContext): Quantity | null {
  if (spec.of === USAGE) return usageQuantity(spec, context);
  const { facts } = context;
  const fact = spec.of ? facts.definition(spec.of) : undefined;
  const isMoney = spec.money ?? (fact?.type === "money" && !spec.unit);
  const kind = {
    isUsage: false,
    allowance: ZERO,
    noun: isMoney ? null : (spec.unit ?? fact?.unit ?? (["", ""] as const)),
  };

  if (spec.unless_given && facts.has(spec.unless_given))
    return { ...kind, value: facts.number(spec.unless_given), working: "" };
  if (spec.of && facts.isLeftOut(spec.of)) return null;
  const start = spec.of ? facts.number(spec.of) : (spec.fixed ?? ZERO);
  if (!spec.times && !spec.divided_by && !spec.round) return { ...kind, value: start, working: "" };

  const factors = spec.times ?? [];
  const exact = settle(factors.reduce((product, factor) => product.times(factor), start).div(spec.divided_by ?? ONE));
  const value = spec.round ? roundTo(exact, ONE, spec.round) : exact;
  const steps = [
    spec.of ? facts.describe(spec.of) : formatNumber(start),
    ...factors.map((factor) => ` × ${formatNumber(factor, 0, 8)}`),
    spec.divided_by ? ` ÷ ${formatNumber(spec.divided_by, 0, 8)}` : "",
    spec.round ? ROUNDING_WORDS[spec.round] : "",
  ];
  return { ...kind, value, working: `${steps.join("")} is ${formatAs(value, kind)}; ` };
}

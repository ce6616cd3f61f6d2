import { z } from "zod";
import { type Decimal, ONE, ZERO, formatNumber } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { type Price, priceSchema, resolvePrice } from "../price";
import type { PricedLine, PricingContext } from "../pricing-context";
import { type Quantity, type QuantitySpec, USAGE, boundFor, formatAs, quantitySchema } from "../quantity";
import { type OutlineContext, type OutlineRow, atPrice, perNoun } from "./charge-kind";

// What tiers and bands share: a ladder of upper bounds, each with a price or a percentage.

const stepSchema = z
  .strictObject({ up_to: field.positive.optional(), price: priceSchema.optional(), percent: priceSchema.optional() })
  .refine((step) => (step.price === undefined) !== (step.percent === undefined), "Give either `price` or `percent`.");
type Step = z.output<typeof stepSchema>;

export const stepsSchema = z
  .array(stepSchema)
  .min(1)
  .superRefine(
    (steps, context) => {
      steps.forEach(({ up_to: bound }, index) => {
        const fault = (message: string): void => context.addIssue({ code: "custom", path: [index], message });
        const previous = steps[index - 1]?.up_to;
        if (index === steps.length - 1) {
          if (bound)
            fault(`Nothing prices a quantity above ${formatNumber(bound)}. Leave \`up_to\` off the last step.`);
        } else if (!bound) fault("Only the last step may leave out `up_to`.");
        else if (previous && bound.lte(previous))
          fault(`\`up_to\` must rise, but ${formatNumber(bound)} follows ${formatNumber(previous)}.`);
      });
    },
    { when: (parsing) => parsing.issues.length === 0 },
  );

export const steppedFields = { quantity: quantitySchema.default({ of: USAGE }), per: field.positive.default(ONE) };

export interface Rung {
  lower: Decimal;
  upper: Decimal | null;
  rate: Price;
  isPercent: boolean;
}

function rungsOf(steps: Step[], adjust: (bound: Decimal) => Decimal): Rung[] {
  return steps.map((step, index) => ({
    lower: adjust(steps[index - 1]?.up_to ?? ZERO),
    upper: step.up_to ? adjust(step.up_to) : null,
    rate: step.percent ?? step.price ?? ZERO,
    isPercent: step.percent !== undefined,
  }));
}

export function rungsFor(steps: Step[], quantity: Quantity, context: PricingContext): Rung[] {
  return rungsOf(steps, (bound) => boundFor(bound, quantity, context));
}

export function describeRung(
  { lower, upper }: Pick<Rung, "lower" | "upper">,
  quantity: Pick<Quantity, "noun">,
): string {
  if (!upper) return lower.isZero() ? "any amount" : `over ${formatAs(lower, quantity)}`;
  if (lower.isZero()) return `up to ${formatAs(upper, quantity)}`;
  return `over ${quantity.noun ? formatNumber(lower) : formatAs(lower, quantity)} up to ${formatAs(upper, quantity)}`;
}

export function priceRung(
  rung: Rung,
  billable: Decimal,
  quantity: Quantity,
  per: Decimal,
  context: PricingContext,
): Omit<PricedLine, "label"> {
  const { value, basis } = resolvePrice(rung.rate, context.facts);
  const amount = formatAs(billable, quantity);
  const words = rung.isPercent ? `${formatNumber(value)}% of ${amount}` : `${amount} ${atPrice(value, per)}`;
  return {
    arithmetic: `${quantity.working}${words}${basis}`,
    exact: billable.times(value).div(rung.isPercent ? 100 : per),
    quantity: billable,
    noun: quantity.noun ?? undefined,
  };
}

export function outlineSteps(
  steps: Step[],
  charge: { quantity: QuantitySpec; per: Decimal },
  lead: string,
  context: OutlineContext,
): OutlineRow[] {
  const noun = context.nounFor(charge.quantity);
  return rungsOf(steps, (bound) => bound).map((rung) => ({
    applies: `${lead} ${describeRung(rung, { noun })}`,
    price: rung.rate,
    isPercent: rung.isPercent,
    per: rung.isPercent ? "" : perNoun(charge.per, noun),
  }));
}

import { z } from "zod";
import { greater, lesser } from "@/lib/core/decimal";
import { scaledLine } from "../pricing-context";
import { resolveQuantity } from "../quantity";
import { type ChargeKind, commonFields } from "./charge-kind";
import { describeRung, outlineSteps, priceRung, rungsFor, steppedFields, stepsSchema } from "./steps";

export const tieredSchema = z.strictObject({
  kind: z.literal("tiered"),
  ...commonFields,
  ...steppedFields,
  tiers: stepsSchema,
});

/** Each block at its own price. Bounds count from zero, so a minimum's allowance uses up the first of them. */
export const tiered: ChargeKind<z.output<typeof tieredSchema>> = {
  price(charge, context) {
    const quantity = resolveQuantity(charge.quantity, context);
    if (!quantity) return [];
    return rungsFor(charge.tiers, quantity, context).flatMap((rung, index) => {
      const lower = greater(rung.lower, quantity.allowance);
      const inTier = lesser(quantity.value, rung.upper ?? quantity.value).minus(lower);
      if (inTier.lte(0)) return [];
      const line = {
        part: `tier ${index + 1}`,
        label: `${charge.label}, ${describeRung({ lower, upper: rung.upper }, quantity)}`,
        ...priceRung(rung, inTier, quantity, charge.per, context),
      };
      return quantity.isUsage ? line : scaledLine(line, context);
    });
  },
  outline: (charge, context) => outlineSteps(charge.tiers, charge, "The part", context),
};

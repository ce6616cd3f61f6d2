import { z } from "zod";
import { scaledLine } from "../pricing-context";
import { resolveQuantity } from "../quantity";
import { type ChargeKind, commonFields } from "./charge-kind";
import { describeRung, outlineSteps, priceRung, rungsFor, steppedFields, stepsSchema } from "./steps";

export const bandedSchema = z.strictObject({
  kind: z.literal("banded"),
  ...commonFields,
  ...steppedFields,
  bands: stepsSchema,
});

/** The whole quantity at the price of the band that it reaches. */
export const banded: ChargeKind<z.output<typeof bandedSchema>> = {
  price(charge, context) {
    const quantity = resolveQuantity(charge.quantity, context);
    if (!quantity || quantity.value.lte(quantity.allowance)) return [];
    const rungs = rungsFor(charge.bands, quantity, context);
    const rung = rungs.find(({ upper }) => !upper || quantity.value.lte(upper));
    if (!rung) return [];
    const line = {
      part: `band ${rungs.indexOf(rung) + 1}`,
      label: `${charge.label}, all at the price for ${describeRung(rung, quantity)}`,
      ...priceRung(rung, quantity.value.minus(quantity.allowance), quantity, charge.per, context),
    };
    return [quantity.isUsage ? line : scaledLine(line, context)];
  },
  outline: (charge, context) => outlineSteps(charge.bands, charge, "All of it, when the total is", context),
};

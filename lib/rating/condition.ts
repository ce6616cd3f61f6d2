import { z } from "zod";
import * as field from "@/lib/core/fields";
import { canonicalFact } from "./facts";
import type { PricingContext } from "./pricing-context";
import { boundFor, resolveQuantity } from "./quantity";
import { factName } from "./schema-parts";

export const conditionSchema = z
  .strictObject({
    of: factName,
    is: field.line(40).optional(),
    above: field.quantity.optional(),
    at_most: field.quantity.optional(),
  })
  .refine(
    (when) => (when.is === undefined) !== (when.above === undefined && when.at_most === undefined),
    "Give either `is`, or `above` or `at_most`.",
  );
export type Condition = z.output<typeof conditionSchema>;

export function holds(when: Condition, context: PricingContext): boolean {
  if (when.is !== undefined) {
    const { facts } = context;
    return !facts.isLeftOut(when.of) && facts.text(when.of) === canonicalFact(facts.definition(when.of), when.is);
  }
  const quantity = resolveQuantity({ of: when.of }, context);
  if (!quantity) return false;
  if (when.above && quantity.value.lte(boundFor(when.above, quantity, context))) return false;
  return !when.at_most || quantity.value.lte(boundFor(when.at_most, quantity, context));
}

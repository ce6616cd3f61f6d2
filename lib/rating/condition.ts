import { z } from "zod";
import * as field from "@/lib/core/fields";
import { canonicalFact } from "./facts";
import type { PricingContext } from "./pricing-context";
import { boundFor, resolveQuantity } from "./quantity";
import { factName, oneOrMany, setOrSets } from "./schema-parts";

const conditionSchema = z
  .strictObject({
    of: factName,
    is: oneOrMany(field.line(80)).optional(),
    above: field.quantity.optional(),
    at_most: field.quantity.optional(),
  })
  .refine(
    (when) => (when.is === undefined) !== (when.above === undefined && when.at_most === undefined),
    "Give either the value that it is, or a figure that it is above or at most.",
  );
export type Condition = z.output<typeof conditionSchema>;

/** All of them must hold. */
export const conditionsSchema = setOrSets(conditionSchema);

export const holds = (conditions: Condition[], context: PricingContext): boolean =>
  conditions.every((when) => isMet(when, context));

function isMet(when: Condition, context: PricingContext): boolean {
  if (when.is !== undefined) {
    const { facts } = context;
    return (
      !facts.isLeftOut(when.of) &&
      when.is.some((value) => facts.text(when.of) === canonicalFact(facts.definition(when.of), value))
    );
  }
  const quantity = resolveQuantity({ of: when.of }, context);
  if (!quantity) return false;
  if (when.above && quantity.value.lte(boundFor(when.above, quantity, context))) return false;
  return !when.at_most || quantity.value.lte(boundFor(when.at_most, quantity, context));
}

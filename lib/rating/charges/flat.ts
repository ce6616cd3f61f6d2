import { z } from "zod";
import { formatPrice } from "@/lib/core/money";
import { capitalize } from "@/lib/core/words";
import { Formula } from "../formula";
import { priceSchema } from "../price";
import { scaledLine } from "../pricing-context";
import { resolvePrice } from "../resolve-price";
import { type ChargeKind, commonFields, restatements } from "./charge-kind";

const schema = z.strictObject({
  kind: z.literal("flat"),
  ...commonFields,
  amount: priceSchema,
  also_stated: restatements,
});

export const flat: ChargeKind<typeof schema> = {
  schema,
  names: { flat: "Flat charge" },
  inputs: [{ key: "amount", label: "Amount", type: "price" }],
  price(charge, context) {
    const { value, basis } = resolvePrice(charge.amount, context);
    const arithmetic = `Flat charge of ${formatPrice(value.toDecimalPlaces(6))}${context.period && !basis ? ` ${context.period.each}` : ""}${basis}`;
    // A formula's working says it all: "2 units × 12.5 = $25.00".
    const words =
      charge.amount instanceof Formula
        ? { arithmetic: capitalize(basis.slice(2, -1)) }
        : { arithmetic, statesAmount: true };
    return [scaledLine({ label: charge.label, ...words, exact: value }, context)];
  },
  outline: (charge, { eachPeriod }) => [{ applies: "", price: charge.amount, per: eachPeriod }],
};

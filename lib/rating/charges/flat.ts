import { z } from "zod";
import { formatPrice } from "@/lib/core/money";
import { priceSchema, resolvePrice } from "../price";
import { scaledLine } from "../pricing-context";
import { type ChargeKind, commonFields } from "./charge-kind";

export const flatSchema = z.strictObject({ kind: z.literal("flat"), ...commonFields, amount: priceSchema });

export const flat: ChargeKind<z.output<typeof flatSchema>> = {
  price(charge, context) {
    const { value, basis } = resolvePrice(charge.amount, context.facts);
    const arithmetic = `Flat charge of ${formatPrice(value)}${context.period && !basis ? ` a ${context.period.name}` : ""}${basis}`;
    return [scaledLine({ label: charge.label, arithmetic, statesAmount: true, exact: value }, context)];
  },
  outline: (charge, { eachPeriod }) => [{ applies: "", price: charge.amount, per: eachPeriod }],
};

import { z } from "zod";
import { ONE } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { priceSchema, resolvePrice } from "../price";
import { type PricedLine, byTheDay, scaledLine } from "../pricing-context";
import { USAGE, formatAs, quantitySchema, resolveQuantity } from "../quantity";
import { type ChargeKind, atPrice, commonFields, perNoun } from "./charge-kind";

export const perUnitSchema = z.strictObject({
  kind: z.literal("per-unit"),
  ...commonFields,
  quantity: quantitySchema.default({ of: USAGE }),
  price: priceSchema,
  per: field.positive.default(ONE),
  yearly: field.yesNo.default(false),
});

export const perUnit: ChargeKind<z.output<typeof perUnitSchema>> = {
  price(charge, context) {
    const quantity = resolveQuantity(charge.quantity, context);
    if (!quantity) return [];
    const billable = quantity.value.minus(quantity.allowance);
    const isAllUsage = quantity.isUsage && quantity.allowance.isZero();
    if (billable.lte(0) && !isAllUsage) return [];

    const { value: price, basis } = resolvePrice(charge.price, context.facts);
    const line: PricedLine = {
      label: charge.label,
      arithmetic: `${quantity.working}${formatAs(billable, quantity)} ${atPrice(price, charge.per)}${basis}`,
      exact: billable.times(price).div(charge.per),
      quantity: billable,
      noun: quantity.noun ?? undefined,
    };
    if (quantity.isUsage) return [line];
    if (!charge.yearly || !context.period) return [scaledLine(line, context)];

    const yearly = { amount: line.exact, arithmetic: `${line.arithmetic.replace(/ each$/, "")} a year` };
    if (context.share) return [{ ...line, yearly, ...byTheDay(yearly, context.share.days) }];
    const { perYear } = context.period;
    return [{ ...line, yearly, arithmetic: `${yearly.arithmetic} ÷ ${perYear}`, exact: yearly.amount.div(perYear) }];
  },
  outline(charge, context) {
    const period = charge.yearly ? "a year" : charge.quantity.of === USAGE ? "" : context.eachPeriod;
    return [
      {
        applies: "",
        price: charge.price,
        per: `${perNoun(charge.per, context.nounFor(charge.quantity))} ${period}`.trim(),
      },
    ];
  },
};

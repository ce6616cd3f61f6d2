import { z } from "zod";
import { formatMoney } from "@/lib/core/money";
import { scaledLine } from "../pricing-context";
import { factName } from "../schema-parts";
import { type ChargeKind, commonFields } from "./charge-kind";

const schema = z.strictObject({ kind: z.literal("entered"), ...commonFields, of: factName });

/** An amount that the ordinance leaves to the office, case by case. */
export const entered: ChargeKind<typeof schema> = {
  schema,
  names: { entered: "Amount set case by case" },
  inputs: [{ key: "of", label: "The amount is", type: "detail" }],
  price(charge, context) {
    const { facts } = context;
    if (facts.isLeftOut(charge.of)) return [];
    const exact = facts.number(charge.of);
    const arithmetic = `${facts.definition(charge.of).label}: ${formatMoney(exact)}`;
    return [scaledLine({ label: charge.label, arithmetic, statesAmount: true, exact }, context)];
  },
  outline: (charge, context) => [{ applies: "", price: null, per: `The ${context.nameFor({ of: charge.of })}` }],
};

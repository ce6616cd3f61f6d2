import { z } from "zod";
import { banded, bandedSchema } from "./banded";
import type { ChargeKind } from "./charge-kind";
import { discount, discountSchema } from "./discount";
import { entered, enteredSchema } from "./entered";
import { flat, flatSchema } from "./flat";
import { limit, limitSchema } from "./limit";
import { minimum, minimumSchema } from "./minimum";
import { perUnit, perUnitSchema } from "./per-unit";
import { percentage, percentageSchema } from "./percentage";
import { strength, strengthSchema } from "./strength";
import { tiered, tieredSchema } from "./tiered";

export const chargeSchema = z.discriminatedUnion("kind", [
  flatSchema,
  perUnitSchema,
  minimumSchema,
  tieredSchema,
  bandedSchema,
  limitSchema,
  percentageSchema,
  discountSchema,
  strengthSchema,
  enteredSchema,
]);
export type Charge = z.output<typeof chargeSchema>;

const KINDS: { [Kind in Charge["kind"]]: ChargeKind<Charge & { kind: Kind }> } = {
  flat,
  "per-unit": perUnit,
  minimum,
  tiered,
  banded,
  floor: limit,
  cap: limit,
  percentage,
  discount,
  strength,
  entered,
};

export const kindOf = (charge: Charge): ChargeKind<Charge> => KINDS[charge.kind];

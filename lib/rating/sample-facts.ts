import { type Decimal, decimal } from "@/lib/core/decimal";
import { type VolumeUnit, convertVolume } from "@/lib/core/units";
import type { FactDefinitions, FactValues } from "./facts";

/** A round figure near so many gallons. */
export const roundUsage = (gallons: string, unit: VolumeUnit): Decimal =>
  convertVolume(decimal(gallons), "gallons", unit).toSignificantDigits(2);

/** A value for each fact that needs one, so that a tariff can be priced before anyone types anything. */
export function sampleFacts(facts: FactDefinitions): FactValues {
  const needed = Object.entries(facts).filter(
    ([, { optional, default: usual, source, type }]) => !optional && !usual && source !== "days" && type !== "usages",
  );
  return Object.fromEntries(
    needed.map(([name, { choices, type }]) => [
      name,
      choices?.[0]?.value ?? (type === "money" ? "1000" : type === "yes-no" ? "no" : "1"),
    ]),
  );
}

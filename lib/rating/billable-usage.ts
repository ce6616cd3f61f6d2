import { type Decimal, ZERO, formatNumber, greater, roundTo } from "@/lib/core/decimal";
import { formatVolume } from "@/lib/core/units";
import { type PricingContext, scaled } from "./pricing-context";
import type { RateVersion, UsageRules } from "./rate-book";
import { applyWinterUsage } from "./winter-usage";

/** Takes the deductions off the measured usage, applies any winter usage, then rounds. Each step adds a note. */
export function billableUsage(
  measured: Decimal,
  rules: UsageRules,
  version: RateVersion,
  context: PricingContext,
): Decimal {
  const { facts, notes } = context;
  const show = (volume: Decimal): string => formatVolume(volume, rules.unit);
  let volume = measured;

  for (const { label, of, each } of version.deductions) {
    if (facts.isLeftOut(of) || facts.number(of).isZero()) continue;
    const deducted = each ? scaled(facts.number(of).times(each), context) : facts.number(of);
    // An allowance may go unused, but a measured part cannot exceed the whole: one of the readings is wrong.
    if (!each && deducted.gt(volume)) {
      throw facts.fault(
        of,
        ` is ${show(deducted)}, which is more than the usage of ${show(volume)}. Check both readings.`,
      );
    }
    const rest = greater(volume.minus(deducted), ZERO);
    const days = context.share ? `, for ${context.share.days} of ${context.share.periodDays} days` : "";
    const working = each ? ` (${facts.describe(of)} × ${formatNumber(each)}${days})` : "";
    notes.add(`${show(volume)} less ${show(deducted)} for ${label.toLowerCase()}${working} leaves ${show(rest)}.`);
    volume = rest;
  }

  if (version.winter_usage) volume = applyWinterUsage(volume, rules.unit, version.winter_usage, context);
  if (!rules.round) return volume;
  const rounded = roundTo(volume, rules.round.to, rules.round.direction);
  if (!rounded.eq(volume))
    notes.add(
      `Usage is billed in steps of ${show(rules.round.to)}, so ${formatNumber(volume)} counts as ${formatNumber(rounded)}.`,
    );
  return rounded;
}

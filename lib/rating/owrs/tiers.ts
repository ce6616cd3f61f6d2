import { ZERO, greater } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { parseNumber } from "@/lib/core/parse";
import { countOf } from "@/lib/core/words";
import { type Data, asList, asSet, asText, isSet } from "../book-data";
import { UNLIMITED, isFormulaText } from "../price";

/** What tiers need of a customer class. */
export interface Fields {
  field(name: string): Data | undefined;
  lookUp(name: string, node: Data | undefined, convert: (leaf: Data | undefined) => Data): Data;
  price(text: string): Data;
  nameFor(name: string): string;
  keep(wanted: string, price: Data): string;
}

export type TierKind = "Tiered" | "Budget";

const lengthsIn = (node: Data | undefined): number[] =>
  isSet(node)
    ? asList(node.values).flatMap((rows) => Object.values(asSet(rows)).flatMap(lengthsIn))
    : [asList(node).length];

/** The list of starts or prices that a charge goes by. */
function listFor(fields: Fields, charge: string, what: "starts" | "prices"): { name: string; node: Data } {
  const purpose = /drought|wastewater/.exec(charge)?.[0];
  const names = charge.includes("sewer")
    ? [`sewer_tier_${what}`]
    : [...(purpose ? [`tier_${what}_${purpose}`] : []), `tier_${what}`];
  for (const name of names) {
    const node = fields.field(name);
    if (node) return { name, node: (typeof node === "string" && fields.field(node)) || node };
  }
  throw new UserError(`${charge} is in tiers, but there is no ${names.at(-1)}.`);
}

/** Where a tier ends, given the next one's start. */
function boundBefore(fields: Fields, start: string, kind: TierKind): Data {
  const less = kind === "Tiered" ? 1 : 0;
  const figure = field.quantity.safeParse(start).data;
  if (figure) return greater(ZERO, figure.minus(less)).toFixed();
  const percent = /^(.*\d)\s*%$/.exec(start.trim())?.[1];
  const price = percent
    ? `${fields.nameFor("budget")} * ${parseNumber(percent).div(100).toFixed()}`
    : /^[a-z_]\w*$/i.test(start)
      ? fields.nameFor(start)
      : fields.price(start);
  const exact = isSet(price) ? fields.keep("tier_start", price) : asText(price);
  return kind === "Tiered" ? `${exact} - 1` : `round_even(${exact})`;
}

export function tiersOf(fields: Fields, charge: string, kind: TierKind): { up_to?: Data; price: Data }[] {
  if (kind === "Budget" && charge.includes("drought") && fields.field("budget_drought"))
    throw new UserError(
      `${charge} has a water budget of its own, which cannot be converted. Take it out of the bill, and add it in the rate editor.`,
    );
  const [starts, prices] = [listFor(fields, charge, "starts"), listFor(fields, charge, "prices")];
  const [count, priced] = [starts, prices].map(({ node }) => Math.max(0, ...lengthsIn(node))) as [number, number];
  if (count === 0 || (count !== priced && !isSet(starts.node) && !isSet(prices.node)))
    throw new UserError(`${starts.name} has ${countOf(count, "entry", "entries")}, but ${prices.name} has ${priced}.`);
  const tiers = Array.from({ length: Math.min(count, priced) }, (_, index) => ({
    up_to:
      index + 1 < Math.min(count, priced)
        ? fields.lookUp(starts.name, starts.node, (list) => {
            const start = asList(list)[index + 1];
            return start === undefined ? UNLIMITED.name : boundBefore(fields, asText(start), kind);
          })
        : undefined,
    price: fields.lookUp(prices.name, prices.node, (list) => {
      const price = asList(list)[index];
      if (!asText(price)) throw new UserError(`${prices.name} has no price for tier ${index + 1}.`);
      return fields.price(asText(price));
    }),
  }));
  // A start that repeats the one before leaves a tier that nothing can fall in.
  let reached = ZERO;
  return tiers.filter(({ up_to: bound }) => {
    const figure = field.quantity.safeParse(bound).data;
    if (figure?.lte(reached)) return false;
    reached = figure ?? reached;
    return true;
  });
}

/** For tiers that other arithmetic uses, where they cannot be lines of their own. */
export function tiersAsFormula(fields: Fields, charge: string, kind: TierKind): string {
  let lower = "0";
  const terms = tiersOf(fields, charge, kind).map(({ up_to: bound, price }, index) => {
    const named = (what: string, figure: Data): string =>
      typeof figure === "string" && !isFormulaText(figure) ? figure : fields.keep(`tier_${index + 1}_${what}`, figure);
    const upper = bound && named("end", bound);
    const term = `${named("price", price)} * max(0, ${upper ? `min(usage, ${upper})` : "usage"} - ${lower})`;
    if (upper)
      lower = isFormulaText(upper + lower) && lower !== "0" ? named("reach", `max(${lower}, ${upper})`) : upper;
    return term;
  });
  return terms.join(" + ");
}

import type { Decimal } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import { capitalize } from "@/lib/core/words";
import type { DataSet } from "../book-data";
import type { Term } from "../formula";
import { wordsOf } from "../schema-parts";
import { type CustomerClass, isTiered, isUsage, single, termIn } from "./customer-class";
import { tiersOf } from "./tiers";

const MOST_CHARGES = 100;

const factorsOf = (term: Term): Term[] =>
  term.kind === "operation" && term.operator === "*" ? [term.left, term.right].flatMap(factorsOf) : [term];

/** Cuts a class's `bill` into our charges, so that each part is a line with its own arithmetic. */
export function chargesOf(source: CustomerClass): DataSet[] {
  const charges: DataSet[] = [];

  function add(name: string, kind: string, settings: DataSet): void {
    if (charges.length === MOST_CHARGES) throw new UserError(`Its bill has more than ${MOST_CHARGES} parts.`);
    charges.push({
      kind,
      label: name === "bill" ? "Water service" : capitalize(wordsOf(name)).slice(0, 100),
      ...settings,
    });
  }

  function addField(name: string): void {
    const node = single(source.field(name));
    if (isTiered(node)) source.within(name, () => add(name, "tiered", { tiers: tiersOf(source, name, node) }));
    else if (typeof node === "string" && node.trim() && name !== "budget")
      source.within(name, () => addTerm(name, termIn(node)));
    else add(name, "flat", { amount: source.fieldPrice(name) });
  }

  /** `1.02 * (a + b)` is a and b, and 2% of them. */
  function addSurcharged(factor: Decimal, term: Term, name: string): void {
    const first = charges.length;
    addTerm(name, term);
    const ids = charges.slice(first).map((charge, index) => (charge.id ??= `part-${first + index + 1}`));
    if (ids.length > 0)
      add("surcharge", "percentage", { percent: factor.minus(1).times(100).toFixed(), of_charges: ids });
  }

  function addTerm(name: string, term: Term): void {
    if (term.kind === "operation" && term.operator === "+")
      return [term.left, term.right].forEach((each) => addTerm(name, each));
    if (term.kind === "operation" && term.operator === "-") {
      addTerm(name, term.left);
      return add(term.right.kind === "name" ? term.right.name : "credit", "flat", {
        amount: source.formula({ kind: "negative", term: term.right }),
      });
    }
    if (term.kind === "name" && !isUsage(term) && source.field(term.name) !== undefined) return addField(term.name);
    if (term.kind === "number" && term.value.isZero()) return;
    const factors = factorsOf(term);
    const [first, ...others] = factors.filter((factor) => !isUsage(factor));
    if (first && others.length === factors.length - 2) {
      const price = others.reduce((left, right): Term => ({ kind: "operation", operator: "*", left, right }), first);
      return add(name, "per-unit", { price: source.price(price) });
    }
    const [factor, total] = factors.toSorted((a, b) => Number(b.kind === "number") - Number(a.kind === "number"));
    if (
      factors.length === 2 &&
      factor?.kind === "number" &&
      factor.value.gt(1) &&
      factor.value.lt(2) &&
      total?.kind === "operation"
    )
      return addSurcharged(factor.value, total, name);
    add(name, "flat", { amount: source.formula(term) });
  }

  if (source.field("bill") === undefined) throw new UserError("It has no bill formula.");
  addField("bill");
  return charges.length > 0 ? charges : [{ kind: "flat", label: "Water service", amount: "0" }];
}

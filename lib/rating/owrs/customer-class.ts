import { own } from "@/lib/core/collections";
import { UserError } from "@/lib/core/errors";
import { parseNumber } from "@/lib/core/parse";
import { listOf } from "@/lib/core/words";
import { type Data, type DataSet, asList, asSet, asText, dataAt, isSet, withData } from "../book-data";
import { comparable } from "../facts";
import { DEEPEST_NESTING, type Term, parseTerm, spell } from "../formula";
import { isFormulaText } from "../price";
import { USAGE } from "../schema-parts";
import { type CustomerFacts, nameOf } from "./customer-facts";
import { tiersAsFormula } from "./tiers";
import type { Fields } from "./tiers";

const OWRS_USAGE = "usage_ccf";

export const isUsage = (term: Term): boolean => term.kind === "name" && term.name === OWRS_USAGE;
export const isTiered = (node: Data | undefined): node is "Tiered" | "Budget" => node === "Tiered" || node === "Budget";

/** A list of one stands for its item. */
export const single = (node: Data | undefined): Data | undefined =>
  Array.isArray(node) && node.length === 1 ? single(node[0]) : node;

export function termIn(text: string): Term {
  return isFormulaText(text) || /^\s*[\d.]+e/i.test(text)
    ? parseTerm(text)
    : { kind: "number", value: parseNumber(text) };
}

/** Turns the fields of one customer class into our prices, as far as its bill reaches them. */
export class CustomerClass implements Fields {
  readonly values: Record<string, Data> = {};
  private readonly valueNames = new Map<string, string>();
  private readonly trail: string[] = [];

  constructor(
    private readonly fields: DataSet,
    private readonly facts: CustomerFacts,
  ) {}

  /** `tier_starts_commodity` and `tier_starts` are one field. */
  field(name: string): Data | undefined {
    return (
      own(this.fields, name) ??
      own(this.fields, `${name}_commodity`) ??
      own(this.fields, name.replace(/_commodity$/, ""))
    );
  }

  /** Works on a field, refusing one that rests on itself or lies too deep. */
  within<Result>(name: string, work: (node: Data | undefined) => Result): Result {
    if (this.trail.includes(name))
      throw new UserError(
        `Its fields rest on each other in a circle: ${[...this.trail.slice(this.trail.indexOf(name)), name].join(" → ")}.`,
      );
    if (this.trail.length >= DEEPEST_NESTING)
      throw new UserError(`Its fields rest on each other more than ${DEEPEST_NESTING} levels deep.`);
    this.trail.push(name);
    try {
      return work(this.field(name));
    } finally {
      this.trail.pop();
    }
  }

  /** Keeps a price under a name of its own, for formulas to use. */
  keep(wanted: string, price: Data): string {
    let name = nameOf(wanted);
    for (let count = 2; Object.hasOwn(this.values, name); count += 1) name = `${nameOf(wanted)}_${count}`;
    this.values[name] = price;
    return name;
  }

  /** What our formulas call one of the file's names. */
  nameFor(name: string): string {
    if (name === OWRS_USAGE) return USAGE;
    let kept = this.valueNames.get(name);
    if (kept) return kept;
    if (this.field(name) !== undefined) kept = this.keep(name.replace(/_commodity$/, ""), this.fieldPrice(name));
    else {
      const figures = this.facts.asNumber(nameOf(name));
      kept = figures ? this.keep(`${name}_figure`, figures) : nameOf(name);
    }
    this.valueNames.set(name, kept);
    return kept;
  }

  fieldPrice(name: string): Data {
    return this.within(name, (node) =>
      this.lookUp(name, node, (leaf) => {
        const text = single(leaf);
        if (isTiered(text)) return tiersAsFormula(this, name, text);
        if (typeof text !== "string" || !text.trim()) throw new UserError(`${name} must be a number or a formula.`);
        return /^budget(_commodity)?$/.test(name)
          ? this.formula(termIn(text), (each) => `round_even(${each})`)
          : this.price(text);
      }),
    );
  }

  price(written: Term | string): Data {
    const term = typeof written === "string" ? termIn(written) : written;
    return term.kind === "name" && !isUsage(term) && this.field(term.name) !== undefined
      ? this.fieldPrice(term.name)
      : this.formula(term);
  }

  formula(term: Term, wrap: (name: string) => string = String): string {
    const text = spell(term, { name: (name) => wrap(this.nameFor(name)) });
    // A bare negative figure is refused as a slip, so one that is meant is written as a sum.
    return /^\(?-/.test(text) && !isFormulaText(text) ? `0 + ${text}` : text;
  }

  /** The rows of a `depends_on`, each with a key for every fact. */
  private rowsOf(name: string, node: DataSet, by: string[]): [string[], Data][] {
    const bounds = own(node, `${by[0]}_tier`);
    if (bounds) return asList(bounds).map((bound, index) => [[`${asText(bound)}+`], asList(node.values)[index] ?? ""]);
    const rows = asList(node.values).flatMap((each) => Object.entries(asSet(each)));
    if (rows.length === 0 || by.length === 0) throw new UserError(`${name} needs both depends_on and values.`);
    return rows.flatMap(([key, value = ""]): [string[], Data][] => {
      const keys = key.split("|").map((each) => each.trim());
      // The meter size 1|1/2" holds the separator.
      const joined = keys
        .splice(Math.max(0, by.indexOf("meter_size")), Math.max(0, keys.length - by.length + 1))
        .join("|");
      keys.splice(Math.max(0, by.indexOf("meter_size")), 0, joined);
      return keys.length === by.length && keys.every(Boolean) ? [[keys, value]] : [];
    });
  }

  /** Converts each value that a node can have.  A row that cannot be converted is left out. */
  lookUp(name: string, node: Data | undefined, convert: (leaf: Data | undefined) => Data): Data {
    const settings = single(node);
    if (!isSet(settings)) return convert(node);
    const by = asList(settings.depends_on).map(asText);
    let table: Data | undefined;
    let refusal = new UserError(`No row of ${name} has a key for each of ${listOf(by)}.`);
    // A fact that the class fixes itself is no question for the customer.
    const fixed = by.map((each) => asText(single(this.field(each))));
    const asked = by.filter((_, level) => !fixed[level]).map(nameOf);
    for (const [keys, leaf] of this.rowsOf(name, settings, by)) {
      if (keys.some((key, level) => fixed[level] && comparable(key) !== comparable(fixed[level]))) continue;
      try {
        const price = this.lookUp(name, leaf, convert);
        if (asked.length === 0) return price;
        const path = keys
          .filter((_, level) => !fixed[level])
          .map((key, level) => this.facts.keyFor(asked[level] ?? "", key));
        if (dataAt(table, path) === undefined)
          table = withData(table, path, isSet(price) ? this.keep(name, price) : price);
      } catch (error) {
        if (!(error instanceof UserError) || /rest on each other/.test(error.message)) throw error;
        refusal = error;
      }
    }
    if (!table) throw refusal;
    return { by: asked, table };
  }
}

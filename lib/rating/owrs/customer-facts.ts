import { own } from "@/lib/core/collections";
import { capitalize } from "@/lib/core/words";
import type { DataSet } from "../book-data";
import { RESERVED_NAMES } from "../check-rate-book";
import { comparable } from "../facts";
import { wordsOf } from "../schema-parts";

/** An OWRS name as one of ours: lower case, with no punctuation. */
export function nameOf(text: string): string {
  const name = text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^_|_$/g, "")
    .replace(/^(?![a-z])/, "n")
    .slice(0, 50);
  return RESERVED_NAMES.includes(name) ? `${name}_given` : name;
}

const LABELS: Record<string, string> = {
  hhsize: "Household size",
  et_amount: "Evapotranspiration",
  irr_area: "Irrigated area",
  days_in_period: "Days",
};

const isNumberKey = (key: string): boolean => /^\d+(\.\d+)?\+?$/.test(key);

/** The names that a file uses and does not define. It never declares them, so their types follow from their uses. */
export class CustomerFacts {
  private readonly facts = new Map<string, { choices: Map<string, string>; isCounted: boolean; hasWords: boolean }>();

  private entry(name: string): NonNullable<ReturnType<typeof this.facts.get>> {
    const entry = this.facts.get(name) ?? { choices: new Map<string, string>(), isCounted: false, hasWords: false };
    this.facts.set(name, entry);
    return entry;
  }

  /** The one spelling of a table's key, which classes write in several ways. */
  keyFor(name: string, key: string): string {
    const entry = this.entry(name);
    entry.hasWords ||= !isNumberKey(key);
    entry.isCounted ||= key.endsWith("+") && isNumberKey(key);
    const spelling =
      entry.choices.get(comparable(key)) ??
      (isNumberKey(key) ? comparable(key) : key.replace(/(?<=\d)\|(?=\d\/)/, " ").replace(/\s+/g, " "));
    entry.choices.set(comparable(key), spelling);
    return spelling;
  }

  /** Notes that arithmetic reads a fact. One that is also a choice, such as a meter size, needs a table of figures. */
  asNumber(name: string): DataSet | null {
    const entry = this.entry(name);
    entry.isCounted = true;
    if (!entry.hasWords) return null;
    const figures = [...entry.choices].flatMap(([plain, choice]) =>
      /^(\d+ )?\d+\/\d+$|^[\d.]+$/.test(plain) ? [[choice, plain.replace(" ", " + ")]] : [],
    );
    return { by: name, table: Object.fromEntries(figures) as DataSet };
  }

  declarations(): DataSet {
    return Object.fromEntries(
      [...this.facts].map(([name, { choices, isCounted, hasWords }]): [string, DataSet] => {
        const label = own(LABELS, name) ?? capitalize(wordsOf(name));
        if (hasWords || !isCounted)
          return [name, { label, type: "choice", choices: [...choices.values()].map((value) => ({ value })) }];
        return [name, name === "days_in_period" ? { label, unit: "day", source: "days" } : { label }];
      }),
    );
  }
}

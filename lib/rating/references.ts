import { own } from "@/lib/core/collections";
import type { FactDefinitions } from "./facts";
import { type LookUp, isFigure } from "./price";
import { USAGE } from "./quantity";
import { type RateBook, type Rider, type Tariff, partsOf } from "./rate-book";

export type Path = (string | number)[];

export interface FactReference {
  name: string;
  path: Path;
  /** The object that names the fact. */
  holder: Record<string, unknown>;
}

// Every kind of charge names its facts under these keys, so a new kind needs no code here.
const FACT_KEYS = new Set(["of", "by", "for_each", "unless_given", "flow"]);

export function* factReferences(node: unknown, path: Path = []): Generator<FactReference> {
  if (typeof node !== "object" || node === null || isFigure(node as LookUp)) return;
  const holder = node as Record<string, unknown>;
  for (const [key, value] of Object.entries(holder)) {
    if (key === "table" || value === undefined) continue;
    const place = [...path, Array.isArray(node) ? Number(key) : key];
    if (!FACT_KEYS.has(key)) yield* factReferences(value, place);
    else for (const name of [value].flat()) yield { name: name as string, path: place, holder };
  }
}

export function readsUsage(part: Rider): boolean {
  return (
    part.versions.some(
      ({ deductions, charges }) =>
        deductions.length > 0 || charges.some(({ kind }) => kind === "minimum" || kind === "strength"),
    ) || [...factReferences(part.versions)].some(({ name }) => name === USAGE)
  );
}

const factsByTariff = new WeakMap<Tariff, FactDefinitions>();

/** The facts that any version of a tariff or its riders reads, in the rate book's order. */
export function factsOf(book: RateBook, tariff: Tariff): FactDefinitions {
  let facts = factsByTariff.get(tariff);
  if (!facts) {
    const references = [...factReferences(partsOf(book, tariff).map((part) => part.versions))];
    const names = new Set(references.map(({ name }) => name).filter((name) => own(book.facts, name)));
    facts = Object.fromEntries(Object.entries(book.facts).filter(([name]) => names.has(name)));
    factsByTariff.set(tariff, facts);
  }
  return facts;
}

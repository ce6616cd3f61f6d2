import { own, unique } from "@/lib/core/collections";
import { type CalendarDate, type DateRange, formatDate } from "@/lib/core/dates";
import { UserError, attempt } from "@/lib/core/errors";
import { capitalize } from "@/lib/core/words";
import { type Data, type DataSet, asList, asSet, asText, dataAt, dataOf, isSet } from "./book-data";
import { type RateBook, partsOf } from "./rate-book";
import { factReferences } from "./references";
import { wordsOf } from "./schema-parts";
import { versionSpans } from "./versions";

export interface RateBookChange {
  place: string;
  before: string;
  after: string;
}

// Naming list entries by date or label keeps an inserted version from making every later one look changed.
export function entryName(entry: unknown, index: number, siblings: unknown[]): string {
  const nameIn = (item: unknown): unknown => {
    const { effective, label } = (item ?? {}) as Record<string, unknown>;
    return effective ?? label;
  };
  const name = nameIn(entry);
  if (typeof name !== "string") return `#${index + 1}`;
  const earlierTwins = siblings.slice(0, index).filter((other) => nameIn(other) === name).length;
  return earlierTwins > 0 ? `${name} (${earlierTwins + 1})` : name;
}

// Lists whose entries name themselves add nothing to a place.
const SELF_NAMING = new Set(["versions", "charges"]);

export function describePlace(path: string[]): string {
  const steps = path
    .filter((step) => !SELF_NAMING.has(step))
    .map((step) => (/^\d{4}-\d\d-\d\d$/.test(step) ? `from ${formatDate(step)}` : step.replaceAll("_", " ")));
  return capitalize(steps.join(" › ").replaceAll(" › #", " #"));
}

/** A table's cells in the order of their choices, and by the words that forms show. */
function* cellsIn(
  table: Data | undefined,
  [fact, ...deeper]: DataSet[],
  words: string[],
): Generator<[string, string], void, void> {
  if (!isSet(table)) return yield [words.join(", "), asText(table)];
  const choices = asList(fact?.choices).map(asSet);
  for (const key of unique([...choices.map(({ value }) => asText(value)), ...Object.keys(table)])) {
    const label = asText(choices.find(({ value }) => value === key)?.label);
    const isShared = choices.filter((choice) => choice.label === label).length > 1;
    if (own(table, key)) yield* cellsIn(table[key], deeper, [...words, label && !isShared ? label : key]);
  }
}

function* settingsIn(
  node: Data | undefined,
  path: string[],
  facts: Data | undefined,
): Generator<[string, string], void, void> {
  if (typeof node === "string") yield [describePlace(path), node];
  else if (isSet(node) && node.by && node.table) {
    const by = asList(node.by).map(asText);
    yield [describePlace([...path, "varies by"]), by.map(wordsOf).join(", ")];
    const levels = by.map((name) => asSet(dataAt(facts, [name])));
    for (const [words, cell] of cellsIn(node.table, levels, [])) yield [describePlace([...path, words]), cell];
  } else if (Array.isArray(node)) {
    for (const [index, entry] of node.entries())
      yield* settingsIn(entry, [...path, entryName(entry, index, node)], facts);
  } else for (const [key, value] of Object.entries(node ?? {})) yield* settingsIn(value, [...path, key], facts);
}

/** Every setting that differs between two valid rate books. */
export function compareRateBooks(beforeSource: string | undefined, afterSource: string): RateBookChange[] {
  return compareData(dataOf(beforeSource ?? ""), dataOf(afterSource));
}

export function compareData(beforeData: DataSet, afterData: DataSet, facts = afterData.facts): RateBookChange[] {
  const [before, after] = [new Map(settingsIn(beforeData, [], facts)), new Map(settingsIn(afterData, [], facts))];
  return unique([...after.keys(), ...before.keys()])
    .map((place) => ({ place, before: before.get(place) ?? "", after: after.get(place) ?? "" }))
    .filter((change) => change.before !== change.after);
}

const WORDS_ONLY = ["note", "notes", "authority", "label", "examples", "also_stated"];

/** All in a book that decides a schedule's price for a period, as text that is equal when the prices are. */
export function pricingOf(
  book: RateBook,
  code: string,
  period: DateRange | null = null,
  billedOn?: CalendarDate,
): string {
  const schedule = own(book.schedules, code);
  const spans =
    schedule && attempt(() => partsOf(book, schedule).map((part) => versionSpans(book, part, false, period, billedOn)));
  if (!schedule || spans instanceof UserError) return "No version applies";
  // Of the facts, only those that these versions read: a later version may read others.
  const names = (spans ?? []).flat().flatMap(({ version }) => factReferences(version).map(({ name }) => name));
  const facts = unique(names)
    .flatMap((name) => own(book.facts, name) ?? [])
    .map((fact) => ({ ...fact, unit: null, choices: fact.choices?.flatMap(({ starts }) => starts ?? []) }));
  return JSON.stringify([spans, schedule.usage, book.rules, facts], (key, value: unknown) =>
    WORDS_ONLY.includes(key) ? undefined : value,
  );
}

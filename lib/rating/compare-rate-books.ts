import { parse } from "yaml";
import { unique } from "@/lib/core/collections";
import { formatDate } from "@/lib/core/dates";
import { capitalize } from "@/lib/core/words";

export interface RateBookChange {
  place: string;
  before: string;
  after: string;
}

// Naming list entries by date or label keeps an inserted version from making every later one look changed.
function nameOf(entry: unknown, index: number, siblings: unknown[]): string {
  const nameIn = (item: unknown): unknown => {
    const { effective, label } = (item ?? {}) as Record<string, unknown>;
    return effective ?? label;
  };
  const name = nameIn(entry);
  return typeof name === "string" && siblings.filter((other) => nameIn(other) === name).length === 1
    ? name
    : `#${index + 1}`;
}

// Lists whose entries name themselves add nothing to a place.
const SELF_NAMING = new Set(["versions", "charges"]);

function describePlace(path: string[]): string {
  const steps = path
    .filter((step) => !SELF_NAMING.has(step))
    .map((step) => (/^\d{4}-\d\d-\d\d$/.test(step) ? `from ${formatDate(step)}` : step.replaceAll("_", " ")));
  return capitalize(steps.join(" › ").replaceAll(" › #", " #"));
}

function* settingsIn(node: unknown, path: string[]): Generator<[string, string]> {
  if (typeof node === "string") yield [describePlace(path), node];
  else if (Array.isArray(node)) {
    for (const [index, entry] of node.entries()) yield* settingsIn(entry, [...path, nameOf(entry, index, node)]);
  } else for (const [key, value] of Object.entries(node ?? {})) yield* settingsIn(value, [...path, key]);
}

/** Every setting that differs between two valid rate books. */
export function compareRateBooks(beforeSource: string | undefined, afterSource: string): RateBookChange[] {
  const read = (source = ""): Map<string, string> =>
    new Map(source ? settingsIn(parse(source, { schema: "failsafe" }), []) : []);
  const [before, after] = [read(beforeSource), read(afterSource)];
  return unique([...after.keys(), ...before.keys()])
    .map((place) => ({ place, before: before.get(place) ?? "", after: after.get(place) ?? "" }))
    .filter((change) => change.before !== change.after);
}

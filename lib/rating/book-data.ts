import { Document, type Node, isMap, isScalar, isSeq, parseDocument, visit } from "yaml";
import { own } from "@/lib/core/collections";
import { UserError } from "@/lib/core/errors";
import type { Path } from "./references";
import { wordsOf } from "./schema-parts";

// A rate book as it is written: text, lists and sets of settings. Forms edit this, and the YAML keeps up.

export type Data = string | Data[] | DataSet;
export interface DataSet {
  [key: string]: Data | undefined;
}

export const isSet = (data: unknown): data is DataSet =>
  typeof data === "object" && data !== null && !Array.isArray(data);
export const asSet = (data: Data | undefined): DataSet => (isSet(data) ? data : {});
export const asText = (data: Data | undefined): string => (typeof data === "string" ? data : "");
/** Most lists may be written as their one entry. */
export const asList = (data: Data | undefined): Data[] =>
  data === undefined ? [] : Array.isArray(data) ? data : [data];

const child = (data: Data | undefined, step: string | number): Data | undefined =>
  Array.isArray(data) ? data[Number(step)] : own(asSet(data), String(step));

export const dataAt = (data: Data | undefined, path: Path): Data | undefined => path.reduce(child, data);

/** A copy with one place changed. Undefined removes it. */
export function withData(data: Data | undefined, [step, ...rest]: Path, value: Data | undefined): Data | undefined {
  if (step === undefined) return value;
  const inner = withData(child(data, step), rest, value);
  if (typeof step === "number") return asList(data).toSpliced(step, 1, ...(inner === undefined ? [] : [inner]));
  return Object.fromEntries(Object.entries({ ...asSet(data), [step]: inner }).filter(([, each]) => each !== undefined));
}

export function isSameData(a: Data | undefined, b: Data | undefined): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, index) => isSameData(each, b[index]));
  if (isSet(a) && isSet(b)) return Object.keys({ ...a, ...b }).every((key) => isSameData(child(a, key), child(b, key)));
  return a === b;
}

const OPTIONS = { schema: "failsafe" } as const;
const LAYOUT = { lineWidth: 0, flowCollectionPadding: true };
const LONGEST_ONE_LINER = 90;

export const dataOf = (source: string): DataSet => asSet(parseDocument(source, OPTIONS).toJS() as Data);

/** Short sets and lists go on one line, as a person would write them. */
function nodeOf(document: Document, data: Data): Node {
  const node = document.createNode(data, { aliasDuplicateObjects: false });
  visit(node, {
    Collection(_, each) {
      const isFlat = each.items.every((item) => isScalar(isMap(each) ? (item as { value: unknown }).value : item));
      each.flow = isFlat && JSON.stringify(each).length < LONGEST_ONE_LINER;
    },
  });
  return node;
}

export function sourceOf(data: DataSet): string {
  const document = new Document(null, OPTIONS);
  document.contents = nodeOf(document, data);
  return document.toString(LAYOUT);
}

function patched(document: Document, node: unknown, before: Data | undefined, after: Data): unknown {
  if (isSameData(before, after)) return node;
  if (isScalar(node) && typeof after === "string")
    return Object.assign(node, { value: after, source: undefined, type: undefined });
  if (isMap(node) && isSet(before) && isSet(after)) {
    if (node.items.length === 0) node.flow = false;
    for (const key of Object.keys({ ...before, ...after })) {
      const value = child(after, key);
      if (value === undefined) node.delete(key);
      else node.set(key, patched(document, node.get(key, true), child(before, key), value));
    }
    return node;
  }
  if (isSeq(node) && Array.isArray(before) && Array.isArray(after)) {
    // Entries that are unchanged keep their own text wherever they move. The others pair off in order.
    const free = new Set(before.keys());
    const take = (index: number | undefined): number | undefined =>
      index !== undefined && free.delete(index) ? index : undefined;
    const kept = after.map((entry) => take([...free].find((index) => isSameData(before[index], entry))));
    const { items } = node;
    node.items = after.map((entry, position) => {
      const index = kept[position] ?? take([...free][0]);
      return index === undefined ? nodeOf(document, entry) : patched(document, items[index], before[index], entry);
    });
    return node;
  }
  return nodeOf(document, after);
}

/** The text of `data`, keeping the comments and order of `source` wherever the two agree. */
export function rewriteSource(source: string, data: DataSet): string {
  const before = dataOf(source);
  if (isSameData(before, data)) return source;
  const document: Document = parseDocument(source, OPTIONS);
  let hasAlias = false;
  visit(document, { Alias: () => void (hasAlias = true) });
  // An edit to something that an alias repeats would change both places.
  if (hasAlias) return sourceOf(data);
  document.contents = patched(document, document.contents, before, data) as Node;
  return document.toString(LAYOUT);
}

/** Applies the changes from `base` to `edited` onto `current`, or throws where both changed one thing. */
export function mergeData(
  base: Data | undefined,
  edited: Data | undefined,
  current: Data | undefined,
  path: string[] = [],
): Data | undefined {
  if (isSameData(base, edited) || isSameData(edited, current)) return current;
  if (isSameData(base, current)) return edited;
  if (!isSet(edited) || !isSet(current))
    throw new UserError(
      `Since this draft was begun, someone else also changed ${path.map(wordsOf).join(" › ")}. Start a new draft from the rates in force.`,
      { code: "conflict" },
    );
  const merged = Object.keys({ ...current, ...edited }).map((key) => [
    key,
    mergeData(child(base, key), child(edited, key), child(current, key), [...path, key]),
  ]);
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined)) as DataSet;
}

import { FREQUENCY_NAMES } from "@/lib/core/calendar";
import { groupBy } from "@/lib/core/collections";
import { UserError } from "@/lib/core/errors";
import { capitalize, listOf } from "@/lib/core/words";
import { type DataSet, asSet, sourceOf } from "../book-data";
import { readRateBookData } from "../parse-rate-book";
import type { RateBook } from "../rate-book";
import { wordsOf } from "../schema-parts";
import { chargesOf } from "./charges";
import { CustomerClass } from "./customer-class";
import { CustomerFacts } from "./customer-facts";
import { type OwrsFile, isOwrs, readOwrs } from "./read-owrs";

export interface Conversion {
  data: DataSet;
  book: RateBook;
  /** What had to be assumed of the file's heading. */
  assumptions: string[];
  /** Why each class that has no schedule was left out, by its code. */
  refusals: Map<string, string>;
}

/** A customer class as a schedule's code. */
export const codeOf = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/[^a-z0-9_-]+/g, "_")
    .replace(/^(?![a-z])/, "class_")
    .slice(0, 60);

function scheduleOf(file: OwrsFile, name: string, facts: CustomerFacts): DataSet {
  const source = new CustomerClass(asSet(file.classes[name]), facts);
  const charges = chargesOf(source);
  const values = Object.keys(source.values).length > 0 ? source.values : undefined;
  return {
    name: capitalize(wordsOf(name.toLowerCase())).slice(0, 120),
    fund: "water",
    frequency: file.frequency,
    usage: { unit: file.unit },
    versions: [{ effective: file.effective, values, charges }],
  };
}

/** An Open Water Rate Specification file as a rate book. A broken class is left out, and the others still work. */
export function convertOwrs(source: string): Conversion {
  const file = readOwrs(source);
  const facts = new CustomerFacts();
  const [schedules, refusals] = [new Map<string, DataSet>(), new Map<string, string>()];
  const classes = groupBy(Object.keys(file.classes), codeOf);
  const refuse = (code: string, reason: string): void => {
    schedules.delete(code);
    if (!refusals.has(code))
      refusals.set(code, `The class ${listOf(classes.get(code) ?? [])} cannot be used. ${reason}`);
  };
  // Twice, since a fact's type is known only when every class has been read.
  for (const [code, [name = "", twin]] of [...classes, ...classes]) {
    try {
      if (twin) throw new UserError("Two classes have that name.");
      schedules.set(code, scheduleOf(file, name, facts));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refuse(code, error.message);
    }
  }
  while (schedules.size > 0) {
    const whole = {
      format: "1",
      name: file.name,
      notes: [
        "Converted from an Open Water Rate Specification file. Check it against the ordinance before billing.",
        ...file.notes,
        ...refusals.values(),
      ],
      funds: { water: "Water" },
      cycles: {
        [file.frequency]: { name: FREQUENCY_NAMES[file.frequency], frequency: file.frequency, due: { days: "30" } },
      },
      facts: facts.declarations(),
      schedules: Object.fromEntries(schedules),
    };
    const data = JSON.parse(JSON.stringify(whole)) as DataSet;
    const { book, faults } = readRateBookData(data);
    if (book) return { data, book, assumptions: file.notes, refusals };
    for (const { path, message } of faults) {
      if (path[0] !== "schedules")
        throw new UserError(`The file cannot be converted, at ${path.join(" > ")}: ${message}`);
      refuse(String(path[1]), message);
    }
  }
  throw new UserError([...refusals.values()].slice(0, 12).join("\n"));
}

/** A rate book's text, from its own or from an OWRS file's. */
export const asRateBookSource = (source: string, fileName?: string): string =>
  isOwrs(source, fileName) ? sourceOf(convertOwrs(source).data) : source;

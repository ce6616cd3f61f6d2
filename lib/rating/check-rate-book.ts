import { own } from "@/lib/core/collections";
import { formatDate } from "@/lib/core/dates";
import { messageOf } from "@/lib/core/errors";
import { formatMoney } from "@/lib/core/money";
import { listOf, quoted } from "@/lib/core/words";
import { type FactDefinition, canonicalFact } from "./facts";
import { type LookUp, type PriceTable, isFigure } from "./price";
import { USAGE } from "./quantity";
import { type RateBook, type Rider, partsOf } from "./rate-book";
import { type FactReference, type Path, factReferences, readsUsage } from "./references";

// The checks that span several parts of a rate book, and so cannot live in one part's schema.

export interface Fault {
  path: Path;
  message: string;
}
type Faults = Generator<Fault, void>;

const RESERVED_NAMES = [USAGE, "ratebook", "schedule", "from", "to", "billed_on", "total", "error"];
const isNumeric = (fact: FactDefinition): boolean => fact.type !== "choice" && fact.type !== "yes-no";

function* checkKnown(name: string, known: Record<string, unknown>, section: string, path: Path): Faults {
  if (own(known, name) !== undefined) return;
  yield {
    path,
    message: `${quoted(name)} is not under \`${section}\`, which has ${listOf(Object.keys(known)) || "nothing"}.`,
  };
}

function* checkValue(fact: FactDefinition, text: string, path: Path, mustBeCanonical = false): Faults {
  try {
    const canonical = canonicalFact(fact, text);
    if (mustBeCanonical && canonical !== text)
      yield { path, message: `Write ${quoted(text)} as ${quoted(canonical)}.` };
  } catch (error) {
    yield { path, message: messageOf(error) };
  }
}

function* checkFacts(book: RateBook): Faults {
  for (const [name, fact] of Object.entries(book.facts)) {
    const path = ["facts", name];
    if (RESERVED_NAMES.includes(name))
      yield { path, message: `${quoted(name)} is reserved. Give the fact another name.` };
    if ((fact.type === "choice") !== Boolean(fact.choices?.length))
      yield { path, message: "`type: choice` and a list of `choices` go together." };
    else if (fact.default) yield* checkValue(fact, fact.default, [...path, "default"]);
  }
}

function* checkTable(table: PriceTable, [fact, ...deeper]: FactDefinition[], path: Path): Faults {
  if (!fact) return;
  if (Object.keys(table).length === 0) yield { path, message: "This table has no rows." };
  for (const [key, entry] of Object.entries(table)) {
    yield* checkValue(fact, isNumeric(fact) ? key.replace(/\+$/, "") : key, [...path, key], true);
    if (isFigure(entry) !== (deeper.length === 0))
      yield { path: [...path, key], message: "A table needs one level of keys for each fact in `by`." };
    else if (!isFigure(entry)) yield* checkTable(entry, deeper, [...path, key]);
  }
}

function* checkReference(book: RateBook, { name, path, holder }: FactReference): Faults {
  const key = path.at(-1);
  const comparedWith = typeof holder.is === "string" ? holder.is : null;
  const mayBeUsage = key === "of" && comparedWith === null && ["quantity", "when"].includes(String(path.at(-2)));
  if (name === USAGE && mayBeUsage) return;
  const fact = own(book.facts, name);
  if (!fact) return yield* checkKnown(name, book.facts, "facts", path);

  if (key === "by") {
    const { by, table } = holder as unknown as LookUp;
    const facts = by.flatMap((each) => own(book.facts, each) ?? []);
    if (name === by[0] && facts.length === by.length) yield* checkTable(table, facts, [...path.slice(0, -1), "table"]);
  } else if (comparedWith !== null) yield* checkValue(fact, comparedWith, [...path.slice(0, -1), "is"]);
  else if (!isNumeric(fact))
    yield { path, message: `A number is needed here, but ${quoted(name)} is a ${fact.type} fact.` };
}

function* checkVersions(book: RateBook, part: Rider, path: Path): Faults {
  for (const reference of factReferences(part.versions, [...path, "versions"])) yield* checkReference(book, reference);
  for (const [index, version] of part.versions.entries()) {
    const versionPath = [...path, "versions", index];
    const previous = part.versions[index - 1];
    if (previous && previous.effective >= version.effective) {
      const message = `Versions go oldest first, each with its own date, but ${formatDate(version.effective)} follows ${formatDate(previous.effective)}.`;
      yield { path: [...versionPath, "effective"], message };
    }
    const ids = new Set<string>();
    let usageIsPriced = false;
    for (const [position, charge] of version.charges.entries()) {
      const place = [...versionPath, "charges", position];
      const pricesUsage = "quantity" in charge && charge.quantity?.of === USAGE;
      for (const id of "of_charges" in charge ? (charge.of_charges ?? []) : []) {
        if (!ids.has(id))
          yield { path: [...place, "of_charges"], message: `No earlier charge has the id ${quoted(id)}.` };
      }
      if (charge.id && ids.has(charge.id))
        yield { path: [...place, "id"], message: `Two charges have the id ${quoted(charge.id)}.` };
      if (charge.kind === "minimum" && usageIsPriced && !charge.when) {
        yield {
          path: place,
          message: "A minimum must come before the charges on usage, or they would bill its allowance again.",
        };
      }
      if (charge.kind === "per-unit" && charge.yearly && (pricesUsage || path[0] === "fees")) {
        yield { path: [...place, "yearly"], message: "Only a recurring charge on a fact can have a yearly price." };
      }
      if (charge.id) ids.add(charge.id);
      usageIsPriced ||= pricesUsage;
    }
  }
}

const NEEDS_USAGE = "Its charges depend on usage, so it needs `usage` with a `unit`.";

function* checkSchedules(book: RateBook): Faults {
  for (const [code, schedule] of Object.entries(book.schedules)) {
    const path = ["schedules", code];
    yield* checkKnown(schedule.fund, book.funds, "funds", [...path, "fund"]);
    for (const rider of schedule.riders) yield* checkKnown(rider, book.riders, "riders", [...path, "riders"]);
    if (!schedule.usage && partsOf(book, schedule).some(readsUsage)) yield { path, message: NEEDS_USAGE };
    if (schedule.usage && schedule.billed === "in-advance")
      yield { path: [...path, "billed"], message: "Usage cannot be billed before it is read." };
    yield* checkVersions(book, schedule, path);
  }
}

function* checkFees(book: RateBook): Faults {
  for (const [code, fee] of Object.entries(book.fees)) {
    const path = ["fees", code];
    if (own(book.schedules, code)) yield { path, message: `A schedule is also named ${quoted(code)}.` };
    for (const fund of fee.fund) yield* checkKnown(fund, book.funds, "funds", [...path, "fund"]);
    if (!fee.usage && readsUsage(fee)) yield { path, message: NEEDS_USAGE };
    for (const [index, version] of fee.versions.entries()) {
      const tooHigh = version.charges.some(
        (charge) => charge.kind === "flat" && isFigure(charge.amount) && fee.never_above?.lt(charge.amount),
      );
      if (tooHigh && fee.never_above)
        yield {
          path: [...path, "versions", index],
          message: `This fee may never be above ${formatMoney(fee.never_above)}.`,
        };
    }
    yield* checkVersions(book, fee, path);
  }
}

function* checkLadders(book: RateBook): Faults {
  for (const [code, ladder] of Object.entries(book.collections)) {
    const path = ["collections", code];
    for (const fund of ladder.funds ?? []) yield* checkKnown(fund, book.funds, "funds", [...path, "funds"]);
    for (const [index, { fee, reconnection_fee }] of ladder.stages.entries()) {
      for (const name of [fee ?? [], reconnection_fee ?? []].flat())
        yield* checkKnown(name, book.fees, "fees", [...path, "stages", index]);
    }
  }
}

export function* checkRateBook(book: RateBook): Faults {
  yield* checkFacts(book);
  yield* checkSchedules(book);
  yield* checkFees(book);
  yield* checkLadders(book);
  for (const [code, rider] of Object.entries(book.riders)) yield* checkVersions(book, rider, ["riders", code]);
  for (const [code, cycle] of Object.entries(book.cycles)) {
    for (const schedule of cycle.schedules)
      yield* checkKnown(schedule, book.schedules, "schedules", ["cycles", code, "schedules"]);
  }
}

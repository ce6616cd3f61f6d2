import { z } from "zod";
import { audit } from "@/lib/access/audit";
import { type Office, atomically, lockRecord, scoped } from "@/lib/access/office";
import { own } from "@/lib/core/collections";
import { type CalendarDate, formatDate, fromDbDate, toDbDate } from "@/lib/core/dates";
import { ZERO } from "@/lib/core/decimal";
import { UserError, found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import type { RateDraft } from "@/lib/platform/database";
import { type Data, asSet, asText, dataOf, isSameData, mergeData, rewriteSource } from "@/lib/rating/book-data";
import {
  followingVersion,
  isSpent,
  mapVersions,
  raiseField,
  raisedVersion,
  versionedParts,
} from "@/lib/rating/new-versions";
import { parseRateBook, readRateBookData } from "@/lib/rating/parse-rate-book";
import type { RateBook, Rider } from "@/lib/rating/rate-book";
import { withShortForms } from "@/lib/rating/short-forms";
import { currentRateBook, lockRates, rateBookById, saveRateBook } from "@/lib/utilities/rate-books";

export const draftInput = z.object({
  title: field.line(80),
  effectiveOn: field.date,
  percent: field.optional(raiseField),
  /** The parts that get a new version, as `section:code`. */
  parts: field.group,
});

const savedBy = ({ actor, now }: Office): Pick<RateDraft, "savedBy" | "savedAt"> => ({
  savedBy: actor.name,
  savedAt: now,
});

/** `source` is a whole rate book that is valid, though its examples may fail. */
export function draftFromSource(
  office: Office,
  title: string,
  effectiveOn: CalendarDate,
  source: string,
): Promise<RateDraft> {
  return atomically(office, async (office) => {
    parseRateBook(source);
    const basedOnId = (await currentRateBook(office)).id;
    await audit(office, {
      action: "Started rate draft",
      subject: title,
      after: { "Takes effect": formatDate(effectiveOn) },
    });
    return office.db.rateDraft.create({
      data: {
        utilityId: office.utility.id,
        title,
        effectiveOn: toDbDate(effectiveOn),
        basedOnId,
        source,
        ...savedBy(office),
      },
    });
  });
}

export async function startDraft(
  office: Office,
  { title, effectiveOn, percent, parts }: z.output<typeof draftInput>,
): Promise<RateDraft> {
  const { source, book } = await currentRateBook(office);
  if (percent && Object.keys(parts).length === 0) throw new UserError("Tick the rates to raise.", { field: "percent" });
  const data = mapVersions(dataOf(source), (versions, section, code) => {
    if (!own(parts, `${section}:${code}`) || isSpent(versions.at(-1), effectiveOn)) return versions;
    const latest = asText(versions.at(-1)?.effective);
    if (latest >= effectiveOn)
      throw new UserError(
        `${book[section][code]?.name} already has rates from ${formatDate(latest)}. Choose a later day, or untick it to correct those.`,
        { field: "effectiveOn" },
      );
    return [...versions, raisedVersion(followingVersion(versions.at(-1), effectiveOn), percent ?? ZERO)];
  });
  return draftFromSource(office, title, effectiveOn, rewriteSource(source, data));
}

export async function findDraft(office: Office, id: string): Promise<RateDraft> {
  return found(await office.db.rateDraft.findFirst(scoped(office, id)), "draft");
}

/** `edits` is the count that the manager's page was made from. */
export async function lockDraft(office: Office, id: string, edits?: number): Promise<RateDraft> {
  await lockRecord(office, "rate_draft", id);
  const draft = await findDraft(office, id);
  if (draft.resolution !== null)
    throw new UserError("This draft has been adopted. Start another to change the rates again.", { code: "conflict" });
  if (edits !== undefined && edits !== draft.edits)
    throw new UserError(
      `${draft.savedBy} saved this draft after you opened it. Open it again in another tab to see their changes.`,
      { code: "conflict" },
    );
  return draft;
}

export const draftVersionInput = z.object({ id: field.id, edits: field.wholeNumber(0, 1_000_000) });

const dataSchema: z.ZodType<Data> = z.lazy(() =>
  z.union([z.string(), z.array(dataSchema), z.record(z.string(), dataSchema)]),
);

export const draftEditInput = draftVersionInput.extend({
  data: field.parsed((text) => {
    try {
      return asSet(dataSchema.parse(JSON.parse(text)));
    } catch {
      throw new UserError("This form is out of date. Reload the page.");
    }
  }),
});

/** The study, the notice and adoption go by the draft's date, so it moves when its new versions are all redated. */
async function dateOf(office: Office, draft: RateDraft, book: RateBook): Promise<CalendarDate> {
  const base = (await rateBookById(office.db, draft.basedOnId)).book;
  const datesAdded = (within: RateBook): CalendarDate[] =>
    versionedParts(within).flatMap(({ section, code, part }) =>
      part.versions
        .map(({ effective }) => effective)
        .filter((date) => !own<Rider>(base[section], code)?.versions.some(({ effective }) => effective === date)),
    );
  const [date, added] = [fromDbDate(draft.effectiveOn), datesAdded(book)];
  const isRedated = !added.includes(date) && datesAdded(parseRateBook(draft.source)).includes(date);
  return (isRedated && added.sort()[0]) || date;
}

/** Gives the draft's new count of edits. */
export function saveDraft(office: Office, { id, edits, data }: z.output<typeof draftEditInput>): Promise<number> {
  return atomically(office, async (office) => {
    const draft = await lockDraft(office, id, edits);
    const source = rewriteSource(draft.source, withShortForms(data));
    const effectiveOn = toDbDate(await dateOf(office, draft, parseRateBook(source)));
    await office.db.rateDraft.update({
      where: { id },
      data: { source, effectiveOn, edits: edits + 1, ...savedBy(office) },
    });
    return edits + 1;
  });
}

export function discardDraft(office: Office, id: string): Promise<void> {
  return atomically(office, async (office) => {
    const { title } = await lockDraft(office, id);
    await office.db.rateDraft.delete({ where: { id } });
    await audit(office, { action: "Discarded rate draft", subject: title });
  });
}

export const adoptionInput = draftVersionInput.extend({ resolution: field.line(), effectiveOn: field.date });

/** Stamps the new versions with the resolution and its date, and makes the draft the rate book. */
export function adoptDraft(
  office: Office,
  { id, edits, resolution, effectiveOn }: z.output<typeof adoptionInput>,
): Promise<void> {
  return atomically(office, async (office) => {
    await lockRates(office);
    const draft = await lockDraft(office, id, edits);
    const base = await rateBookById(office.db, draft.basedOnId);
    const stamped = mapVersions(dataOf(draft.source), (versions, section, code) => {
      const known = own<Rider>(base.book[section], code)?.versions.map(({ effective }) => effective) ?? [];
      return versions.map((version) => {
        const effective = asText(version.effective);
        if (known.includes(effective)) return version;
        return {
          ...version,
          effective: effective === fromDbDate(draft.effectiveOn) ? effectiveOn : effective,
          authority: version.authority ?? resolution,
        };
      });
    });
    const [misdated] = readRateBookData(stamped).faults;
    if (misdated) throw new UserError(misdated.message, { field: "effectiveOn" });
    const source = rewriteSource(draft.source, stamped);
    const current = await currentRateBook(office);
    const merged =
      current.id === base.id
        ? source
        : rewriteSource(current.source, asSet(mergeData(dataOf(base.source), stamped, dataOf(current.source))));
    if (isSameData(dataOf(merged), dataOf(current.source))) throw new UserError("This draft changes nothing yet.");
    await saveRateBook(office, merged, current.number);
    await office.db.rateDraft.update({
      where: { id },
      data: { source, resolution, effectiveOn: toDbDate(effectiveOn), ...savedBy(office) },
    });
    await audit(office, {
      action: "Adopted rates",
      subject: draft.title,
      after: { Resolution: resolution, "Takes effect": formatDate(effectiveOn) },
    });
  });
}

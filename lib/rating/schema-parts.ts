import { z } from "zod";
import { UserError } from "@/lib/core/errors";
import { type Field, line, paragraph, parsed } from "@/lib/core/fields";
import type { Noun } from "@/lib/core/units";
import { quoted } from "@/lib/core/words";

function matching(pattern: RegExp, example: string): Field<string> {
  return parsed((text) => {
    if (pattern.test(text)) return text;
    throw new UserError(`${quoted(text)} must be a short lower-case name, like ${example}.`);
  });
}

export const code: Field<string> = matching(/^[a-z][a-z0-9_-]{0,59}$/, "sewer-flat");
export const factName: Field<string> = matching(/^[a-z][a-z0-9_]{0,59}$/, "meter_size");

/** A value with a short and a long form. Unlike a zod union, it reports the faults of the form that was written. */
export function shortOrLong<Short, Long>(short: Field<Short>, long: Field<Long>): Field<Short | Long> {
  return z.unknown().transform((value, context) => {
    const form: Field<Short | Long> = typeof value === "object" && value !== null ? long : short;
    const result = form.safeParse(value, { reportInput: true });
    if (result.success) return result.data;
    for (const issue of result.error.issues) context.addIssue({ ...issue });
    return z.NEVER;
  });
}

export function oneOrMany<Value>(field: Field<Value>): Field<Value[]> {
  return shortOrLong(
    field.transform((value) => [value]),
    z.array(field).min(1),
  );
}

/** `EDU` (plural with an s), or `[foot, feet]`. */
export const noun: Field<Noun> = shortOrLong(
  line(40).transform((one): Noun => [one, `${one}s`]),
  z.tuple([line(40), line(40)]),
);

export const notes: Field<string[]> = oneOrMany(paragraph()).default([]);

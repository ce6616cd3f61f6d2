import { z } from "zod";
import type { Decimal } from "./decimal";
import { UserError } from "./errors";
import { parseDate, parseNonNegative, parseWholeNumber, parseYesNo } from "./parse";

// Zod fields for values that people type. Forms and rate books both deliver every value as text.

export type Field<Value> = z.ZodType<Value>;

// Pages may not compile code from text, and zod would try.
z.config({ jitless: "document" in globalThis });

const REQUIRED = "This is required.";

export function parsed<Value>(parse: (text: string) => Value): Field<Value> {
  return z
    .string({ error: (issue) => (issue.input === undefined ? REQUIRED : "This must be a single value.") })
    .transform((text, context) => {
      try {
        if (text.trim() === "") throw new UserError(REQUIRED);
        return parse(text);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        context.addIssue({ code: "custom", message: error.message });
        return z.NEVER;
      }
    });
}

function withinLength(text: string, longest: number): string {
  if (text === "") throw new UserError(REQUIRED);
  if (text.length > longest) throw new UserError(`Use at most ${longest} characters. This has ${text.length}.`);
  return text;
}

const tidy = (text: string): string =>
  text
    .normalize("NFC")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

export const line = (longest = 120): Field<string> => parsed((text) => withinLength(tidy(text), longest));

export function paragraph(longest = 2000): Field<string> {
  return parsed((text) => withinLength(text.split(/\r?\n/).map(tidy).join("\n").trim(), longest));
}

export const date: Field<string> = parsed(parseDate);
export const yesNo: Field<boolean> = parsed(parseYesNo);
export const quantity: Field<Decimal> = parsed(parseNonNegative);
export const positive: Field<Decimal> = quantity.refine((value) => value.gt(0), "This must be more than zero.");
export const money: Field<Decimal> = positive.refine(
  (value) => value.decimalPlaces() <= 2,
  "Use dollars and whole cents.",
);
export const wholeNumber = (least: number, most: number): Field<number> =>
  parsed((text) => parseWholeNumber(text, least, most));
export const id: Field<string> = z.uuid("Choose one from the list.");
export const checkbox: Field<boolean> = z.string().optional().transform(Boolean);

export const email: Field<string> = line(254)
  .transform((text) => text.toLowerCase())
  .pipe(z.email("Enter an email address, like name@example.org."));

/** Blank means not given. */
export function optional<Value>(field: Field<Value>): Field<Value | null> {
  const blankAsNull = (value: unknown): unknown => (typeof value === "string" && value.trim() === "" ? null : value);
  return z.preprocess(blankAsNull, field.nullable()).default(null);
}

/** Blank is stored as empty text. */
export const blankable = (field: Field<string>): Field<string> => optional(field).transform((text) => text ?? "");

export const mailingAddress: Field<string> = blankable(
  paragraph(240).refine((text) => text.split("\n").length <= 4, "Use at most four lines, so that it fits an envelope."),
);

/** A quantity that fits its column without rounding. */
export const measure: Field<Decimal> = quantity.refine(
  (value) => value.decimalPlaces() <= 6,
  "Use at most six decimal places.",
);

/** The values of the inputs named `group.key`. */
export const group: Field<Record<string, string>> = z.record(z.string(), z.string()).default({});

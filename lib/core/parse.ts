import { Temporal } from "temporal-polyfill";
import { type CalendarDate, MONTH_NAMES } from "./dates";
import { type Decimal, decimal } from "./decimal";
import { UserError } from "./errors";
import { quoted } from "./words";

const NUMBER = /^(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)$/;

/** Reads `1234`, `1,234.5`, `$12.50`, `-3` and `(12.50)`. What could be read two ways is refused. */
export function parseNumber(text: string): Decimal {
  const trimmed = text.trim().replace("−", "-");
  const negative = /^(?:\((.*)\)|-(.*)|\$\s*-(.*))$/.exec(trimmed);
  const digits = (negative ? negative.slice(1).join("") : trimmed).trim().replace(/^\$\s*/, "");
  if (/^[\d.]+e[+-]?\d+$/i.test(digits)) {
    throw new UserError(
      `${quoted(trimmed)} is in scientific notation and may have lost digits. Write the number in full.`,
    );
  }
  if (!NUMBER.test(digits))
    throw new UserError(`${quoted(trimmed)} is not a number. Use digits, with commas only between thousands.`);
  const value = decimal(digits.replaceAll(",", ""));
  if (value.gte("1e12")) throw new UserError(`${quoted(trimmed)} is too large.`);
  if (value.decimalPlaces() > 18) throw new UserError(`${quoted(trimmed)} has too many decimal places.`);
  return negative && !value.isZero() ? value.neg() : value;
}

export function parseNonNegative(text: string): Decimal {
  const value = parseNumber(text);
  if (value.lt(0)) throw new UserError(`${quoted(text.trim())} is negative, which is not allowed here.`);
  return value;
}

export function parseWholeNumber(text: string, least: number, most: number): number {
  const value = parseNumber(text);
  if (!value.isInteger() || value.lt(least) || value.gt(most)) {
    throw new UserError(
      `${quoted(text.trim())} must be a whole number from ${least} to ${most.toLocaleString("en-US")}.`,
    );
  }
  return Number(value.toFixed());
}

export function parseYesNo(text: string): boolean {
  const answer = text.trim().toLowerCase();
  if (["yes", "y", "true", "1"].includes(answer)) return true;
  if (["no", "n", "false", "0"].includes(answer)) return false;
  throw new UserError(`${quoted(text.trim())} must be yes or no.`);
}

const TIME_OF_DAY = /[T\s]+\d{1,2}:\d{2}(?::\d{2}(?:\.\d+)?)?\s*(?:[ap]m|z|[+-]\d{2}:?\d{2})?$/i;
const DATE_FORMS = [
  /^(?<year>\d{4})[-/](?<month>\d{1,2})[-/](?<day>\d{1,2})$/,
  /^(?<month>\d{1,2})[-/](?<day>\d{1,2})[-/](?<year>\d{4}|\d{2})$/,
  /^(?<day>\d{1,2})[-\s](?<month>[a-z]{3,9})[-\s](?<year>\d{4}|\d{2})$/i,
  /^(?<month>[a-z]{3,9})\.?\s(?<day>\d{1,2}),?\s(?<year>\d{4})$/i,
];

function monthNumber(month: string): number {
  if (/^\d+$/.test(month)) return Number(month);
  return MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
}

/** Reads ISO, US (month first) and named-month dates. A time of day is dropped. Two-digit years are 1970 to 2069. */
export function parseDate(text: string): CalendarDate {
  const trimmed = text.trim();
  const bare = trimmed.slice(0, 60).replace(TIME_OF_DAY, "");
  const { year, month, day } = DATE_FORMS.map((form) => form.exec(bare)?.groups).find(Boolean) ?? {};
  if (!year || !month || !day)
    throw new UserError(`${quoted(trimmed)} is not a date. Write it like 3/4/2026 or 2026-03-04.`);
  const fullYear = year.length === 4 ? Number(year) : Number(year) + (Number(year) < 70 ? 2000 : 1900);
  if (fullYear < 1900 || fullYear > 2199) throw new UserError(`${quoted(trimmed)} has an unlikely year.`);
  try {
    const fields = { year: fullYear, month: monthNumber(month), day: Number(day) };
    return Temporal.PlainDate.from(fields, { overflow: "reject" }).toString();
  } catch {
    throw new UserError(`${quoted(trimmed)} is not a day on the calendar. The month comes before the day.`);
  }
}

import { VALUE_WORDS } from "@/lib/rating/setting-words";

export const UNIT_OPTIONS = Object.entries(VALUE_WORDS.unit);
export const FREQUENCY_OPTIONS = Object.entries(VALUE_WORDS.frequency);
export const MONTH_OPTIONS = Object.entries(VALUE_WORDS.months).map(([number, month]) => [number, month.slice(0, 3)]);
export const ROUNDING_OPTIONS = [["", "Not rounded"], ...Object.entries(VALUE_WORDS.round)];

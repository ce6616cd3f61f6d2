import { FREQUENCY_NAMES } from "@/lib/core/calendar";
import { MONTH_NAMES } from "@/lib/core/dates";
import { VOLUME_UNITS, unitName } from "@/lib/core/units";
import { capitalize } from "@/lib/core/words";

export const UNIT_OPTIONS = VOLUME_UNITS.map((unit) => [unit, capitalize(unitName(unit))]);
export const FREQUENCY_OPTIONS = Object.entries(FREQUENCY_NAMES);
export const MONTH_OPTIONS = MONTH_NAMES.map((month, index) => [String(index + 1), month.slice(0, 3)]);
export const ROUNDING_OPTIONS = [
  ["", "Not rounded"],
  ["up", "Up"],
  ["down", "Down"],
  ["nearest", "To the nearest"],
];

import { type Decimal, type DecimalLike, decimal, formatNumber, settle } from "./decimal";

export const VOLUME_UNITS = ["gallons", "thousand-gallons", "cubic-feet", "ccf", "cubic-meters"] as const;
export type VolumeUnit = (typeof VOLUME_UNITS)[number];

/** What a quantity counts: ["gallon", "gallons"]. */
export type Noun = readonly [one: string, many: string];

// 7.48052 gallons to the cubic foot is the figure that ordinances print.
const UNITS: Record<VolumeUnit, { gallons: Decimal; noun: Noun }> = {
  gallons: { gallons: decimal("1"), noun: ["gallon", "gallons"] },
  "thousand-gallons": { gallons: decimal("1000"), noun: ["thousand gallons", "thousand gallons"] },
  "cubic-feet": { gallons: decimal("7.48052"), noun: ["cubic foot", "cubic feet"] },
  ccf: { gallons: decimal("748.052"), noun: ["CCF", "CCF"] },
  "cubic-meters": { gallons: decimal("264.172052"), noun: ["cubic meter", "cubic meters"] },
};

export const GALLONS_IN = Object.fromEntries(VOLUME_UNITS.map((unit) => [unit, UNITS[unit].gallons.toFixed()]));

export const nounOf = (unit: VolumeUnit): Noun => UNITS[unit].noun;
export const unitName = (unit: VolumeUnit): string => UNITS[unit].noun[1];

export function convertVolume(volume: Decimal, from: VolumeUnit, to: VolumeUnit): Decimal {
  return from === to ? volume : settle(volume.times(UNITS[from].gallons).div(UNITS[to].gallons));
}

export function formatQuantity(quantity: DecimalLike, noun: Noun): string {
  const number = formatNumber(quantity);
  return `${number} ${number === "1" ? noun[0] : noun[1]}`.trim();
}

export const formatVolume = (volume: DecimalLike, unit: VolumeUnit): string => formatQuantity(volume, nounOf(unit));

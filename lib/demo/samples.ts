import type { VolumeUnit } from "@/lib/core/units";
import type { CustomerClass, UnitKind } from "@/lib/platform/database";
import type { FactValues } from "@/lib/rating/facts";

/** A kind of account. Every nth account is of the first kind whose `every` divides n. */
export interface AccountKind {
  every: number;
  class?: CustomerClass;
  units?: UnitKind[];
  services: { schedule: string; cycle: string; facts?: FactValues; standingUsage?: string }[];
  meter?: { unit: VolumeUnit; perDay: [least: number, most: number]; hasIrrigation?: boolean };
  district?: string;
}

export interface Sample {
  rateBook: string;
  name: string;
  town: { city: string; state: string; zip: string };
  phone: string;
  /** Rarest first, ending with the ordinary account. */
  kinds: AccountKind[];
}

const home = { unit: "gallons", perDay: [70, 260] } satisfies AccountKind["meter"];
const shop = { unit: "gallons", perDay: [150, 900] } satisfies AccountKind["meter"];
const quarterly = (schedule: string, facts?: FactValues): AccountKind["services"][number] => ({
  schedule,
  cycle: "quarterly",
  facts,
});
const monthly = (schedule: string, facts?: FactValues): AccountKind["services"][number] => ({
  schedule,
  cycle: "monthly",
  facts,
});
const well = (every: number, bedrooms: string): AccountKind => ({
  every,
  district: "ELSA",
  services: [{ schedule: "elsa-well", cycle: "elsa", facts: { bedrooms } }],
});
const elsa = { district: "ELSA", services: [{ schedule: "elsa-metered", cycle: "elsa" }] };

export const SAMPLES: Sample[] = [
  {
    rateBook: "avon-lake",
    name: "Avon Lake Regional Water",
    town: { city: "Avon Lake", state: "OH", zip: "44012" },
    phone: "(440) 555-0142",
    kinds: [
      { every: 23, services: [quarterly("water")], meter: home },
      {
        every: 11,
        services: [quarterly("water"), quarterly("wastewater")],
        meter: { unit: "gallons", perDay: [400, 750] },
      },
      { every: 1, services: [quarterly("water"), quarterly("wastewater")], meter: home },
    ],
  },
  {
    rateBook: "bangor",
    name: "Bangor Borough Authority",
    town: { city: "Bangor", state: "PA", zip: "18013" },
    phone: "(610) 555-0117",
    kinds: [
      { every: 61, services: [quarterly("sewer-flat", { drainage_sqft: "1000" }), quarterly("sanitation")] },
      { every: 47, services: [quarterly("sewer-flat", { sump_pump: "yes" }), quarterly("sanitation")] },
      {
        every: 29,
        class: "commercial",
        units: ["commercial", "residential", "residential"],
        services: [monthly("sewer-metered"), quarterly("sewer-flat"), quarterly("sanitation")],
        meter: { unit: "gallons", perDay: [600, 1000] },
      },
      {
        every: 13,
        units: ["residential", "residential"],
        services: [quarterly("sewer-flat"), quarterly("sanitation")],
      },
      { every: 6, class: "commercial", services: [monthly("sewer-metered")], meter: shop },
      { every: 1, services: [quarterly("sewer-flat"), quarterly("sanitation")] },
    ],
  },
  {
    rateBook: "cleona",
    name: "Cleona Borough Authority",
    town: { city: "Cleona", state: "PA", zip: "17042" },
    phone: "(717) 555-0163",
    kinds: [
      {
        every: 17,
        class: "commercial",
        services: [quarterly("sewer")],
        meter: { unit: "gallons", perDay: [300, 1300] },
      },
      { every: 1, services: [quarterly("sewer")], meter: { unit: "gallons", perDay: [40, 220] } },
    ],
  },
  {
    rateBook: "hopewell",
    name: "Hopewell Township",
    town: { city: "Titusville", state: "NJ", zip: "08560" },
    phone: "(609) 555-0128",
    kinds: [
      well(31, "1"),
      well(19, "2"),
      { every: 11, ...elsa, meter: { unit: "cubic-feet", perDay: [25, 45], hasIrrigation: true } },
      well(7, "4"),
      { every: 5, district: "Stony Brook", services: [{ schedule: "stony-brook", cycle: "stony-brook" }] },
      {
        every: 3,
        district: "Washington",
        services: [{ schedule: "washington-water", cycle: "washington" }],
        meter: home,
      },
      { every: 1, ...elsa, meter: { unit: "cubic-feet", perDay: [12, 34] } },
    ],
  },
  {
    rateBook: "lebanon",
    name: "City of Lebanon Authority",
    town: { city: "Lebanon", state: "PA", zip: "17046" },
    phone: "(717) 555-0185",
    kinds: [
      {
        every: 97,
        class: "municipal",
        services: [monthly("outside-treatment-only", { meter_size: "6" })],
        meter: { unit: "thousand-gallons", perDay: [90, 160] },
      },
      {
        every: 71,
        class: "municipal",
        services: [monthly("outside-connected", { meter_size: "8" })],
        meter: { unit: "thousand-gallons", perDay: [150, 260] },
      },
      {
        every: 53,
        class: "industrial",
        services: [monthly("city", { meter_size: "4" })],
        meter: { unit: "thousand-gallons", perDay: [20, 60] },
      },
      { every: 37, services: [{ ...quarterly("city", { meter_size: "none" }), standingUsage: "9000" }] },
      { every: 12, class: "commercial", services: [quarterly("city", { meter_size: "1" })], meter: shop },
      { every: 5, district: "Millbach Township", services: [quarterly("city", { meter_size: "5/8" })], meter: home },
      { every: 1, services: [quarterly("city", { meter_size: "5/8" })], meter: home },
    ],
  },
];

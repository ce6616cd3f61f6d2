import type { Random } from "./random";

const words = (text: string): string[] => text.trim().split(/\s+/);

const GIVEN =
  words(`Ada Alma Amir Anika Bernard Bettina Calvin Carmen Cecil Dana Dmitri Doris Edwin Elena Emmett Farah Felix Gail Gordon Hana
  Harold Imani Irene Jamal Joan José Keiko Kurt Leona Luis Mabel Marcus Nadia Neil Odile Omar Pearl Priya Quentin Renée Roscoe Selma Tomás Una Vernon Wanda Yusuf Zoë`);
const FAMILY =
  words(`Abernathy Aldous Baptiste Birdsall Brubaker Calloway Castellano Dunleavy Eberly Espinoza Fairweather Fenstermacher Galloway
  Gingrich Haldane Hollenbach Ibarra Jablonski Kessler Kowalczyk Lindqvist Lockhart Marchetti McAllister Nakamura Nguyen O'Donnell Okafor Peña Pruitt
  Quigley Raman Rutledge Sandoval Shollenberger Thackeray Underhill Vandermeer Whitlock Yoder Zielinski Achebe Bergeron Crandall Delacroix Ellery`);
const STREETS = words(
  `Alder Birchwood Canal Chestnut Cider Depot Fairview Foundry Garnet Hawthorn Juniper Kiln Lantern Meadow Orchard Quarry Ridge Slate Tannery Willow`,
);
const STREET_KINDS = words("St Ave Rd Ln Dr");
const TRADES = [
  "Bakery",
  "Diner",
  "Hardware",
  "Laundry",
  "Auto Repair",
  "Dental Office",
  "Market",
  "Pharmacy",
  "Car Wash",
  "Print Shop",
];
const INDUSTRIES = ["Dairy", "Cannery", "Brewing Co.", "Poultry", "Paper Mill"];

export const personName = (random: Random): string => `${random.pick(GIVEN)} ${random.pick(FAMILY)}`;
export const businessName = (random: Random): string => `${random.pick(FAMILY)} ${random.pick(TRADES)}`;
export const industryName = (random: Random): string => `${random.pick(FAMILY)} ${random.pick(INDUSTRIES)}`;
export const townshipName = (random: Random): string => `${random.pick(STREETS)} Creek Township`;

/** The nth street of an invented town. Each has its own name, however large the town. */
export function streetName(index: number): string {
  const lap = Math.floor(index / STREETS.length);
  const name = `${STREETS[index % STREETS.length]} ${STREET_KINDS[(index + lap) % STREET_KINDS.length]}`;
  return lap < STREET_KINDS.length ? name : `${name} Ext ${Math.floor(lap / STREET_KINDS.length)}`;
}

import { imported } from "./imports";
import { Town } from "./town";

export const lines = (...rows: string[]) => rows.join("\n");
export const counts = (some) => ({ new: 0, changed: 0, unchanged: 0, refused: 0, ...some });
const PLACE = { city: "Millbrook", state: "PA", zip: "17000" };
export const FROM_JANUARY = { fixed: { ...PLACE, startsOn: "1/1/2026" } };
export const open = (rateBook: string) => Town.open(rateBook, "2026-04-02");
export const mine = (town) => ({ where: { utilityId: town.utility.id } });
export const accountOf = (town, number: string) =>
  town.db.account.findFirstOrThrow({ where: { utilityId: town.utility.id, number } });
export const readingsOf = async (town) =>
  (
    await town.db.reading.findMany({
      where: { utilityId: town.utility.id, supersededAt: null },
      orderBy: { value: "asc" },
    })
  ).map(({ value }) => value.toFixed());

export async function meteredTown() {
  const town = await open("cleona");
  const file = lines(
    "Account,Name,Address,Meter,Last reading",
    "0010,Ada,1 Elm St,00412,1000",
    "0011,Ben,2 Elm St,7731-B,500",
  );
  await imported(town, "accounts", file, FROM_JANUARY);
  return town;
}

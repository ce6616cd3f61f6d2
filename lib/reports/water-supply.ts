import { z } from "zod";
import { type Snapshot, audit } from "@/lib/access/audit";
import { type Office, atomically, scoped } from "@/lib/access/office";
import { type CalendarDate, formatMonth, fromDbDate, toDbDate, withDay } from "@/lib/core/dates";
import { UserError, found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { VOLUME_UNITS, type VolumeUnit, formatVolume } from "@/lib/core/units";
import { bookingDays } from "@/lib/ledger/booking";
import { type WaterSupply, query, sql } from "@/lib/platform/database";

export const supplyInput = z.object({
  month: field.date,
  source: field.line(60),
  volume: field.measure,
  unit: z.enum(VOLUME_UNITS),
});

const supplySnapshot = ({ volume, unit }: WaterSupply): Snapshot => ({
  Volume: formatVolume(volume, unit as VolumeUnit),
});

async function checkOpen(office: Office, month: CalendarDate): Promise<void> {
  if ((await bookingDays(office))(month) > month)
    throw new UserError(`${formatMonth(month)} is closed. Add any difference to the first open month.`, {
      field: "month",
    });
}

/** A source has one figure a month, so entering it again, in capitals or not, replaces it. */
export function saveSupply(office: Office, { unit, ...input }: z.output<typeof supplyInput>): Promise<void> {
  return atomically(office, async (office) => {
    const month = withDay(input.month, 1);
    if (month > office.today) throw new UserError("That month has not begun.", { field: "month" });
    await checkOpen(office, month);
    const known = await office.db.waterSupply.findMany({
      where: { utilityId: office.utility.id, month: toDbDate(month) },
    });
    const before = known.find((each) => each.source.toLowerCase() === input.source.toLowerCase());
    const source = before?.source ?? input.source;
    const key = { utilityId: office.utility.id, month: toDbDate(month), source };
    const [where, figure] = [{ utilityId_month_source: key }, { volume: input.volume.toFixed(), unit }];
    const saved = await office.db.waterSupply.upsert({ where, create: { ...key, ...figure }, update: figure });
    await audit(office, {
      action: "Entered water supplied",
      subject: `${source}, ${formatMonth(month)}`,
      before: before ? supplySnapshot(before) : undefined,
      after: supplySnapshot(saved),
    });
  });
}

export function deleteSupply(office: Office, id: string): Promise<void> {
  return atomically(office, async (office) => {
    const supply = found(await office.db.waterSupply.findFirst(scoped(office, id)), "figure");
    const month = fromDbDate(supply.month);
    await checkOpen(office, month);
    await office.db.waterSupply.delete({ where: { id } });
    await audit(office, {
      action: "Deleted water supplied",
      subject: `${supply.source}, ${formatMonth(month)}`,
      before: supplySnapshot(supply),
    });
  });
}

/** The open months up to `through` that have no figure, once the utility has begun to enter them. */
export async function monthsWithoutSupply({ db, utility }: Office, through: CalendarDate): Promise<CalendarDate[]> {
  const rows = await query<{ month: CalendarDate }>(
    db,
    sql`SELECT day::date AS month FROM generate_series(
        (SELECT min(month) FROM water_supply WHERE utility_id = ${utility.id})::timestamp, ${through}::date, '1 month') day
      WHERE day::date >= coalesce(first_open_day(${utility.id}), '-infinity')
        AND NOT EXISTS (SELECT FROM water_supply WHERE utility_id = ${utility.id} AND month = day::date) ORDER BY day`,
  );
  return rows.map(({ month }) => month);
}

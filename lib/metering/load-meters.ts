import { groupBy } from "@/lib/core/collections";
import { type CalendarDate, addDays } from "@/lib/core/dates";
import { type Db, query, sql } from "@/lib/platform/database";
import type { MeterRecord, ReadingRecord } from "./measure";

// Enough to find the same quarter a year before, and the reading that it started from.
const HISTORY_DAYS = 480;

/** These accounts' meters, with the readings that matter to a period ending on `around`. */
export async function loadMeters(db: Db, accountIds: string[], around: CalendarDate): Promise<MeterRecord[]> {
  const meters = await query<Omit<MeterRecord, "readings">>(
    db,
    sql`SELECT id, account_id, service_id, serial, role, unit, trim_scale(multiplier) AS multiplier, dials, installed_on,
               trim_scale(opening_reading) AS opening_reading, removed_on
        FROM meter WHERE account_id = ANY(${accountIds}::uuid[]) ORDER BY installed_on, id`,
  );
  const readings = await query<ReadingRecord & { meterId: string }>(
    db,
    sql`SELECT meter_id, closes_on, read_on, trim_scale(value) AS value, kind FROM reading
        WHERE meter_id = ANY(${meters.map(({ id }) => id)}::uuid[]) AND superseded_at IS NULL AND closes_on >= ${addDays(around, -HISTORY_DAYS)}
        ORDER BY closes_on`,
  );
  const byMeter = groupBy(readings, (reading) => reading.meterId);
  return meters.map((meter) => ({
    ...meter,
    readings: (byMeter.get(meter.id) ?? []).map(({ closesOn, readOn, value, kind }) => ({
      closesOn,
      readOn,
      value,
      kind,
    })),
  }));
}

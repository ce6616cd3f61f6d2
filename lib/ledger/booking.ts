import type { Office } from "@/lib/access/office";
import { type CalendarDate, later } from "@/lib/core/dates";
import { queryOne, sql } from "@/lib/platform/database";

/**
 * Gives the day that reports count an entry on: its own, or the first open day if its month is closed. No month can be
 * closed from then until the transaction ends.
 */
export async function bookingDays({ db, utility }: Office): Promise<(date: CalendarDate) => CalendarDate> {
  const { day } = await queryOne<{ day: CalendarDate | null }>(db, sql`SELECT first_open_day(${utility.id}) AS day`);
  return (date) => later(date, day);
}

import type { CalendarDate } from "@/lib/core/dates";
import { type Db, queryOne, sql } from "@/lib/platform/database";

/** The last day that a posted bill covers for this service, or null if it has never been billed. */
export async function billedThrough(db: Db, serviceId: string): Promise<CalendarDate | null> {
  const { last } = await queryOne<{ last: CalendarDate | null }>(
    db,
    sql`SELECT max(served_to) AS last FROM invoice_service WHERE service_id = ${serviceId}`,
  );
  return last;
}

import type { Office } from "@/lib/access/office";
import { countOf, slugOf } from "@/lib/core/words";
import { query, sql } from "@/lib/platform/database";
import { reservationStandings } from "./capacity";
import { escrowStandings, escrowStatus } from "./escrow-standing";
import { permitStandings } from "./permits";

/** What is waiting on the office among applications, with where to find it. */
export async function applicationsWaiting(office: Office): Promise<{ count: number; path: string; words: string }[]> {
  const counts = await query<{ status: string; count: number }>(
    office.db,
    sql`SELECT status, count(*) FROM (
        SELECT status FROM ${permitStandings(office)} m
        UNION ALL SELECT CASE WHEN standing = 'Reserved' AND note <> '' THEN 'Unbilled' ELSE standing END FROM ${reservationStandings(office)} r
        UNION ALL SELECT ${escrowStatus(office.today)} FROM ${escrowStandings(null)} e WHERE utility_id = ${office.utility.id} AND (closed_on IS NULL OR held < 0)
      ) each GROUP BY status`,
  );
  const watched = [
    ["Ready to issue", "issued", "permit", "ready to issue"],
    ["Expiring", "issued", "permit", "about to expire"],
    ["In review", "capacity", "capacity request", "to review"],
    ["Unbilled", "capacity", "reservation", "not billed on the anniversary"],
    ["Hold is over", "escrows", "escrow", "ready to release"],
    ["Deadline near", "escrows", "deposit", "near the deadline"],
    ["Past deadline", "escrows", "deposit", "past the deadline"],
    ["Overdrawn", "escrows", "escrow", "overdrawn"],
  ] as const;
  return watched.map(([status, page, noun, words]) => {
    const count = counts.find((each) => each.status === status)?.count ?? 0;
    return {
      count,
      path: `/permits/${page}?filter=${slugOf(status === "Unbilled" ? "Reserved" : status)}`,
      words: `${countOf(count, noun)} ${words}`,
    };
  });
}

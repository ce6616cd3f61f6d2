import { type CalendarDate, dateInZone } from "@/lib/core/dates";
import { type Db, type Utility, transaction } from "@/lib/platform/database";

export interface Actor {
  /** Null for a job or a command. */
  id: string | null;
  name: string;
}

/** Who is working, in which utility, and when. Everything that reads or changes a utility's records takes one. */
export interface Office {
  db: Db;
  utility: Utility;
  actor: Actor;
  now: Date;
  today: CalendarDate;
}

export const CURBSTOP: Actor = { id: null, name: "Curbstop" };

export function openOffice(db: Db, utility: Utility, actor: Actor, now: Date): Office {
  return { db, utility, actor, now, today: dateInZone(now, utility.timeZone) };
}

export function atomically<Result>(office: Office, work: (office: Office) => Promise<Result>): Promise<Result> {
  return transaction(office.db, (db) => work({ ...office, db }));
}

/** Finds a record only if it belongs to this office's utility. */
export const scoped = (office: Office, id: string): { where: { id: string; utilityId: string } } => ({
  where: { id, utilityId: office.utility.id },
});

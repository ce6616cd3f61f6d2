import { hostname } from "node:os";
import { type CalendarDate, dateInZone } from "@/lib/core/dates";
import { messageOf } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import { backUpToFolder, backupsKept, dropOldBackups } from "@/lib/platform/backup-folder";
import { type Backup, type Db, transaction } from "@/lib/platform/database";
import { tryLockNamed } from "@/lib/platform/locks";
import { log } from "@/lib/platform/log";

const NIGHT_STARTS_AT_MS = 2 * 3_600_000;
const STALE_AFTER_MS = 48 * 3_600_000;
const TRIES_KEPT_MS = 90 * 86_400_000;

const lastGoodBackup = (db: Db): Promise<Backup | null> =>
  db.backup.findFirst({ where: { error: null }, orderBy: { madeAt: "desc" } });

/** Makes one if none has been made since 2 a.m., so a server that is off at night catches up in the morning. */
export async function backUpIfDue(db: Db, now: Date): Promise<void> {
  const utility = await db.utility.findFirst({ orderBy: { id: "asc" } });
  if (!utility || backupsKept() === 0) return;
  const nightOf = (moment: Date): CalendarDate =>
    dateInZone(new Date(moment.getTime() - NIGHT_STARTS_AT_MS), utility.timeZone);
  await transaction(db, async (tx) => {
    const isMine = await tryLockNamed(tx, "backup");
    const last = await lastGoodBackup(tx);
    if (!isMine || (last && nightOf(last.madeAt) >= nightOf(now))) return;
    try {
      const { file, bytes } = await backUpToFolder("nightly", now);
      await dropOldBackups(now);
      await tx.backup.create({ data: { madeAt: now, place: `${file} on ${hostname()}`, bytes } });
    } catch (error) {
      log.error(messageOf(error));
      await tx.backup.create({ data: { madeAt: now, place: hostname(), error: messageOf(error) } });
    }
    await tx.backup.deleteMany({ where: { madeAt: { lt: new Date(now.getTime() - TRIES_KEPT_MS) } } });
  });
}

export interface BackupStanding {
  last: Backup | null;
  age: string | null;
  /** Why the latest try failed, if it did. */
  error: string | null;
  needsAttention: boolean;
}

export async function backupStanding(db: Db, now: Date): Promise<BackupStanding> {
  const [last, latest] = [await lastGoodBackup(db), await db.backup.findFirst({ orderBy: { madeAt: "desc" } })];
  const ageMs = last ? now.getTime() - last.madeAt.getTime() : 0;
  const hours = Math.floor(ageMs / 3_600_000);
  const age =
    hours < 1 ? "Under an hour" : hours < 48 ? countOf(hours, "hour") : countOf(Math.floor(hours / 24), "day");
  const error = latest?.error ?? null;
  return {
    last,
    age: last && age,
    error,
    needsAttention: backupsKept() > 0 && (error !== null || ageMs > STALE_AFTER_MS),
  };
}

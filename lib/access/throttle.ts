import { UserError } from "@/lib/core/errors";
import { type Db, database } from "@/lib/platform/database";
import { hashOf } from "./tokens";

const WINDOW_MINUTES = 15;
const MOST_TRIES = { "sign-in": 10, "two-step": 5, code: 10, mail: 3 };

type Kind = keyof typeof MOST_TRIES;

export const TOO_MANY_TRIES = `There have been too many tries. Wait ${WINDOW_MINUTES} minutes, then try again.`;

const windowStart = (now: Date): Date => new Date(now.getTime() - WINDOW_MINUTES * 60_000);

const keyHashOf = (kind: Kind, subject: string): string => hashOf(`${kind} ${subject.trim().toLowerCase()}`);

const triesAt = (kind: Kind, subject: string, now: Date): Promise<number> =>
  database().attempt.count({ where: { keyHash: keyHashOf(kind, subject), at: { gt: windowStart(now) } } });

export const isThrottled = async (kind: Kind, subject: string, now: Date): Promise<boolean> =>
  (await triesAt(kind, subject, now)) >= MOST_TRIES[kind];

/**
 * Makes a guess at `subject`, unless too many have failed of late. It counts whether or not the subject exists. The try is
 * written first, and outside any transaction, so that neither guesses made at once nor a rollback escape the count.
 * So call it outside one too, or it would hold two of the pool's connections.
 */
export async function throttled<Found>(
  kind: Kind,
  subject: string,
  now: Date,
  guess: () => Promise<Found | null>,
): Promise<Found | null> {
  const { attempt } = database();
  const { id } = await attempt.create({ data: { keyHash: keyHashOf(kind, subject), at: now } });
  const isAllowed = (await triesAt(kind, subject, now)) <= MOST_TRIES[kind];
  const result = isAllowed ? await guess() : null;
  if (!isAllowed || result) await attempt.deleteMany({ where: { id } });
  if (!isAllowed) throw new UserError(TOO_MANY_TRIES, { code: "forbidden" });
  return result;
}

/** Counts a request that sends mail, so that nobody's inbox can be flooded. */
export async function countMailTo(email: string, now: Date): Promise<void> {
  await throttled("mail", email, now, () => Promise.resolve(null));
}

export async function forgetOldAttempts(db: Db, now: Date): Promise<void> {
  await db.attempt.deleteMany({ where: { at: { lt: windowStart(now) } } });
}

/** A new password starts the count afresh. */
export async function forgiveSignIns(db: Db, email: string): Promise<void> {
  await db.attempt.deleteMany({ where: { keyHash: keyHashOf("sign-in", email) } });
}

import { z } from "zod";
import { UserError, found } from "@/lib/core/errors";
import { queueMail } from "@/lib/mail/outbox";
import { type Db, type PasswordReset, newId, transaction } from "@/lib/platform/database";
import { enqueue } from "@/lib/platform/queue";
import { hasMail, publicAddress } from "@/lib/platform/settings";
import { audit } from "./audit";
import { utilitiesKnownTo } from "./memberships";
import { type Office, atomically } from "./office";
import { newPassword } from "./passwords";
import { countMailTo } from "./throttle";
import { hashOf, newToken } from "./tokens";
import { setPassword } from "./users";

export const RESET_HOURS = 2;

/** Gives the link's path. */
export async function createReset(db: Db, userId: string, now: Date): Promise<string> {
  const token = newToken();
  await db.passwordReset.create({
    data: { tokenHash: hashOf(token), userId, expiresAt: new Date(now.getTime() + RESET_HOURS * 3_600_000) },
  });
  return `/reset/${token}`;
}

/** The worker looks the address up, so neither the answer nor its timing says whether it has a sign-in. */
export async function requestReset(db: Db, email: string, now: Date): Promise<void> {
  if (!hasMail()) throw new UserError("This utility sends no email. Ask its office for a link.");
  await countMailTo(email, now);
  await enqueue(db, "mail-reset", [{ email }]);
}

export function mailReset(db: Db, email: string, now: Date): Promise<void> {
  return transaction(db, async (tx) => {
    const user = await tx.user.findUnique({ where: { email } });
    if (!user) return;
    const [utility] = await utilitiesKnownTo(tx, user.id);
    const paragraphs = [
      `Someone asked to reset the password for ${email}. To choose a new one, open this link within ${RESET_HOURS} hours:`,
      publicAddress() + (await createReset(tx, user.id, now)),
      "If it was not you, ignore this. Your password stays as it is.",
    ];
    await queueMail(
      tx,
      [{ key: newId(), utilityId: utility?.id ?? null, recipient: email, subject: "Reset your password", paragraphs }],
      now,
    );
  });
}

/** For an office that has checked who is asking. It must never open a sign-in that reaches beyond this utility's customers. */
export function resetForCustomer(office: Office, userId: string): Promise<string> {
  return atomically(office, async (office) => {
    const { db, utility, now } = office;
    const utilities = await utilitiesKnownTo(db, userId);
    const user = found(
      utilities.some(({ id }) => id === utility.id)
        ? await db.user.findUnique({ where: { id: userId }, include: { memberships: true } })
        : null,
      "sign-in",
    );
    if (user.isOwner || user.memberships.length > 0 || utilities.length > 1)
      throw new UserError(
        "This sign-in also opens a staff role or another utility's bills, so only its owner can reset it, by email.",
        { code: "forbidden" },
      );
    await audit(office, { action: "Made password link", subject: user.email });
    return createReset(db, userId, now);
  });
}

export function findReset(db: Db, token: string, now: Date): Promise<PasswordReset | null> {
  return db.passwordReset.findFirst({ where: { tokenHash: hashOf(token), expiresAt: { gt: now } } });
}

export const resetInput = z.object({ token: z.string(), password: newPassword });

export function completeReset(db: Db, { token, password }: z.output<typeof resetInput>, now: Date): Promise<void> {
  return transaction(db, async (tx) => {
    const reset = await findReset(tx, token, now);
    const spent = reset && (await tx.passwordReset.deleteMany({ where: { tokenHash: reset.tokenHash } }));
    if (!reset || !spent?.count) throw new UserError("This link has been used or has expired. Ask for a new one.");
    await setPassword(tx, await tx.user.findUniqueOrThrow({ where: { id: reset.userId } }), password, now);
  });
}

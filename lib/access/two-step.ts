import { createHmac } from "node:crypto";
import { Secret, TOTP } from "otpauth";
import { z } from "zod";
import { UserError, found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { type Db, type User, transaction } from "@/lib/platform/database";
import { decrypt, encrypt } from "@/lib/platform/encryption";
import { audit } from "./audit";
import { utilitiesKnownTo } from "./memberships";
import { type Actor, type Office, atomically, openOffice } from "./office";
import { passwordMatches } from "./passwords";
import { throttled } from "./throttle";
import { hashOf } from "./tokens";

const totpOf = (secret: string, label = ""): TOTP => new TOTP({ issuer: "Curbstop", label, secret });

export const RECOVERY_CODES = 8;

/** They follow from the key, so that they are as safe as it is, and change with it. */
function recoveryCodesOf(secret: string): string[] {
  return Array.from({ length: RECOVERY_CODES }, (_, position) =>
    String(
      createHmac("sha256", secret).update(`recovery ${position}`).digest().readBigUInt64BE() % 10n ** 12n,
    ).padStart(12, "0"),
  );
}

/** Nothing is stored until a code proves that the app has it. `sealed` carries it through the form, for this user alone. */
export function proposeTwoStep(user: User): { secret: string; uri: string; recoveryCodes: string[]; sealed: string } {
  const secret = new Secret({ size: 20 }).base32;
  return {
    secret,
    uri: totpOf(secret, user.email).toString(),
    recoveryCodes: recoveryCodesOf(secret),
    sealed: encrypt(`${user.id} ${secret}`),
  };
}

/** The half minute that a code belongs to. A phone's clock may be one out. */
function stepOf(secret: string, code: string, now: Date): number | null {
  const [totp, timestamp, token] = [totpOf(secret), now.getTime(), code.replace(/\s/g, "")];
  const drift = /^\d{6}$/.test(token) ? totp.validate({ token, timestamp, window: 1 }) : null;
  return drift === null ? null : totp.counter({ timestamp }) + drift;
}

/** Either change ends the user's sign-ins. */
function setSecret(db: Db, user: User, secret: string | null, actor: Actor, now: Date): Promise<void> {
  return transaction(db, async (tx) => {
    await tx.user.update({
      where: { id: user.id },
      data: {
        twoStepSecret: secret && encrypt(secret),
        twoStepUsed: 0,
        recoveryUsed: [],
        signInVersion: { increment: 1 },
      },
    });
    for (const utility of await utilitiesKnownTo(tx, user.id))
      await audit(openOffice(tx, utility, actor, now), {
        action: `Turned ${secret ? "on" : "off"} two-step sign-in`,
        subject: user.email,
      });
  });
}

export const removeTwoStep = (db: Db, user: User, actor: Actor, now: Date): Promise<void> =>
  setSecret(db, user, null, actor, now);

export const twoStepInput = z.object({
  sealed: z.string().regex(/^[\w+/=]{16}\.[\w+/=]{24}\.[\w+/=]{1,200}$/),
  code: field.line(20),
  password: z.string().max(200),
});

async function checkPassword(user: User, password: string): Promise<void> {
  if (!(await passwordMatches(password, user.passwordHash)))
    throw new UserError("That is not your password.", { field: "password" });
}

export async function turnOnTwoStep(
  db: Db,
  user: User,
  { sealed, code, password }: z.output<typeof twoStepInput>,
  now: Date,
): Promise<void> {
  await checkPassword(user, password);
  const [userId, secret] = decrypt(sealed).split(" ");
  if (userId !== user.id || !secret) throw new UserError("This form is out of date. Reload the page.");
  if (stepOf(secret, code, now) === null)
    throw new UserError(
      "That is not the code that the app should show. Check your phone's clock, and enter the newest one.",
      { field: "code" },
    );
  await setSecret(db, user, secret, user, now);
}

export async function turnOffTwoStep(db: Db, user: User, password: string, now: Date): Promise<void> {
  await checkPassword(user, password);
  const requiring = await db.utility.findFirst({
    where: { requiresTwoStep: true, memberships: { some: { userId: user.id } } },
  });
  if (requiring) throw new UserError(`${requiring.name} requires it.`);
  await removeTwoStep(db, user, user, now);
}

async function spendRecoveryCode(db: Db, user: User, position: number, now: Date): Promise<boolean> {
  return transaction(db, async (tx) => {
    const { count } = await tx.user.updateMany({
      where: { id: user.id, NOT: { recoveryUsed: { has: position } } },
      data: { recoveryUsed: { push: position } },
    });
    for (const utility of count > 0 ? await utilitiesKnownTo(tx, user.id) : [])
      await audit(openOffice(tx, utility, user, now), { action: "Used a recovery code", subject: user.email });
    return count > 0;
  });
}

/** Each code works once, so one seen over a shoulder is of no use. Call it outside a transaction. */
export async function spendCode(db: Db, user: User, code: string, now: Date): Promise<boolean> {
  const spent = await throttled("two-step", user.id, now, async () => {
    const secret = decrypt(user.twoStepSecret ?? "");
    const position = recoveryCodesOf(secret)
      .map(hashOf)
      .indexOf(hashOf(code.replace(/[\s-]/g, "")));
    if (position >= 0) return (await spendRecoveryCode(db, user, position, now)) || null;
    const step = stepOf(secret, code, now);
    if (step === null) return null;
    const { count } = await db.user.updateMany({
      where: { id: user.id, twoStepUsed: { lt: step } },
      data: { twoStepUsed: step },
    });
    return count > 0 || null;
  });
  return spent !== null;
}

export function requireTwoStep(office: Office, administrator: User, isRequired: boolean): Promise<void> {
  return atomically(office, async (office) => {
    if (isRequired && !administrator.twoStepSecret)
      throw new UserError("Turn it on for yourself first, under Your sign-in in the menu at the top left.");
    await office.db.utility.update({ where: { id: office.utility.id }, data: { requiresTwoStep: isRequired } });
    await audit(office, {
      action: "Changed settings",
      subject: office.utility.name,
      after: { "Two-step sign-in": isRequired ? "Required" : "Optional" },
    });
  });
}

/** For a lost phone. It must not weaken a sign-in that reaches where this administrator does not. */
export async function resetStaffTwoStep({ db, utility, actor, now }: Office, userId: string): Promise<void> {
  const user = found(
    await db.user.findFirst({ where: { id: userId, memberships: { some: { utilityId: utility.id } } } }),
    "staff member",
  );
  const beyond = await db.membership.count({
    where: { userId, utility: { memberships: { none: { userId: actor.id ?? undefined, role: "administrator" } } } },
  });
  if (user.isOwner || beyond > 0)
    throw new UserError(
      "This sign-in reaches beyond your utilities. Whoever runs the server can reset it with `curbstop reset-password --two-step`.",
      { code: "forbidden" },
    );
  await removeTwoStep(db, user, actor, now);
}

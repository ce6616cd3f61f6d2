import { z } from "zod";
import { UserError } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { type Db, type User, transaction } from "@/lib/platform/database";
import { audit } from "./audit";
import { openOffice } from "./office";
import { hashPassword, newPassword, passwordMatches } from "./passwords";

export async function userWithPassword(db: Db, email: string, password: string): Promise<User | null> {
  const address = field.email.safeParse(email).data;
  const user = address ? await db.user.findUnique({ where: { email: address } }) : null;
  return (await passwordMatches(password, user?.passwordHash)) ? user : null;
}

export const passwordChangeInput = z.object({ currentPassword: z.string().max(200), password: newPassword });

/** Also ends every sign-in that the user has made. */
export async function changePassword(
  db: Db,
  user: User,
  input: z.output<typeof passwordChangeInput>,
  now: Date,
): Promise<void> {
  if (!(await passwordMatches(input.currentPassword, user.passwordHash))) {
    throw new UserError("That is not your current password.", { field: "currentPassword" });
  }
  const passwordHash = await hashPassword(input.password);
  await transaction(db, async (tx) => {
    await tx.user.update({ where: { id: user.id }, data: { passwordHash, signInVersion: { increment: 1 } } });
    const theirs = { some: { userId: user.id } };
    for (const utility of await tx.utility.findMany({
      where: { OR: [{ memberships: theirs }, { customers: { some: { access: theirs } } }] },
    })) {
      await audit(openOffice(tx, utility, user, now), { action: "Changed password", subject: user.email });
    }
  });
}

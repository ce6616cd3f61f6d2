"use server";

import { CredentialsSignin } from "next-auth";
import { z } from "zod";
import { enrollmentInput, startEnrollment } from "@/lib/access/enrollment";
import { acceptInvitation, acceptanceInput } from "@/lib/access/invitations";
import { completeReset, requestReset, resetInput } from "@/lib/access/password-resets";
import { TOO_MANY_TRIES, isThrottled } from "@/lib/access/throttle";
import { turnOffTwoStep, turnOnTwoStep, twoStepInput } from "@/lib/access/two-step";
import { changePassword, passwordChangeInput } from "@/lib/access/users";
import { UserError } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { database } from "@/lib/platform/database";
import { publicAction, userAction } from "@/lib/web/action";
import { TwoStepRefusal, signIn, signOut } from "@/lib/web/auth";

async function startSession(email: string, password: string, code = ""): Promise<{ redirectTo: string }> {
  if (await isThrottled("sign-in", email, new Date())) throw new UserError(TOO_MANY_TRIES);
  try {
    await signIn("credentials", { email, password, code, redirect: false });
    return { redirectTo: "/" };
  } catch (error) {
    if (error instanceof TwoStepRefusal) throw new UserError(error.reason, { field: "code" });
    throw error instanceof CredentialsSignin
      ? new UserError("That email and password do not match. Check both and try again.")
      : error;
  }
}

const credentials = z.object({
  email: field.email,
  password: z.string().min(1, "This is required.").max(200, "Use at most 200 characters."),
  code: field.blankable(field.line(20)),
});

export const signInAction = publicAction(credentials, ({ email, password, code }) =>
  startSession(email, password, code),
);

export const signOutAction = publicAction(z.object({}), async () => {
  await signOut({ redirect: false });
  return { redirectTo: "/sign-in" };
});

export const acceptInvitationAction = publicAction(acceptanceInput, async (input) => {
  const user = await acceptInvitation(database(), input, new Date());
  return user.twoStepSecret ? { redirectTo: "/" } : startSession(user.email, input.password);
});

export const changePasswordAction = userAction("anyone", passwordChangeInput, async ({ user, db }, input) => {
  await changePassword(db, user, input, new Date());
  await signOut({ redirect: false });
  return { redirectTo: "/sign-in?changed=password" };
});

export const enrollAction = publicAction(enrollmentInput, async (input) => ({
  redirectTo: (await startEnrollment(database(), input, new Date())) ?? "/enroll?sent=yes",
}));

export const requestResetAction = publicAction(z.object({ email: field.email }), async ({ email }) => {
  await requestReset(database(), email, new Date());
  return { redirectTo: "/reset?sent=yes" };
});

export const completeResetAction = publicAction(resetInput, async (input) => {
  await completeReset(database(), input, new Date());
  return { redirectTo: "/sign-in?changed=password" };
});

export const turnOnTwoStepAction = userAction("anyone", twoStepInput, async ({ user, db }, input) => {
  await turnOnTwoStep(db, user, input, new Date());
  await signOut({ redirect: false });
  return { redirectTo: "/sign-in?changed=two-step-on" };
});

export const turnOffTwoStepAction = userAction(
  "anyone",
  twoStepInput.pick({ password: true }),
  async ({ user, db }, { password }) => {
    await turnOffTwoStep(db, user, password, new Date());
    await signOut({ redirect: false });
    return { redirectTo: "/sign-in?changed=two-step-off" };
  },
);

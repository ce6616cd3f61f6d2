import NextAuth, { CredentialsSignin } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { spendCode } from "@/lib/access/two-step";
import { userWithPassword } from "@/lib/access/users";
import { UserError } from "@/lib/core/errors";
import { type User as StoredUser, database } from "@/lib/platform/database";
import { log } from "@/lib/platform/log";
import { CODE_WANTED } from "./action-result";

declare module "next-auth" {
  interface User {
    signInVersion?: number;
  }
}

/** The password was right, and `reason` says what is wrong with the code. */
export class TwoStepRefusal extends CredentialsSignin {
  constructor(readonly reason: string) {
    super();
  }
}

async function checkCode(user: StoredUser, code: unknown): Promise<void> {
  if (typeof code !== "string" || code === "") throw new TwoStepRefusal(CODE_WANTED);
  const isRight = await spendCode(database(), user, code, new Date()).catch((error: unknown) => {
    throw error instanceof UserError ? new TwoStepRefusal(error.message) : error;
  });
  if (!isRight)
    throw new TwoStepRefusal(
      "That code is wrong or was already used. Use the app's next one, or another recovery code.",
    );
}

const WORKING_DAY_SECONDS = 12 * 60 * 60;

// The token only says who signed in. What they may do is read from the database on every request.
export const { handlers, auth, signIn, signOut } = NextAuth({
  trustHost: true,
  session: { strategy: "jwt", maxAge: WORKING_DAY_SECONDS },
  pages: { signIn: "/sign-in" },
  logger: {
    error(error) {
      if ((error as { type?: string }).type !== "CredentialsSignin") log.warn(`Sign-in: ${error.message}`);
    },
  },
  providers: [
    Credentials({
      credentials: { email: {}, password: {}, code: {} },
      async authorize({ email, password, code }) {
        if (typeof email !== "string" || typeof password !== "string") return null;
        const user = await userWithPassword(database(), email, password, new Date()).catch((error: unknown) => {
          if (error instanceof UserError) return null;
          throw error;
        });
        if (user?.twoStepSecret) await checkCode(user, code);
        return user && { id: user.id, signInVersion: user.signInVersion };
      },
    }),
  ],
  callbacks: {
    jwt: ({ token, user, trigger }) =>
      trigger === "signIn" ? { sub: user.id, signInVersion: user.signInVersion } : token,
    session: ({ session, token }) => ({
      expires: session.expires,
      user: { id: token.sub, signInVersion: token.signInVersion as number },
    }),
  },
});

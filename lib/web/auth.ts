import NextAuth from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { userWithPassword } from "@/lib/access/users";
import { UserError } from "@/lib/core/errors";
import { database } from "@/lib/platform/database";
import { log } from "@/lib/platform/log";

declare module "next-auth" {
  interface User {
    signInVersion?: number;
  }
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
      credentials: { email: {}, password: {} },
      async authorize({ email, password }) {
        if (typeof email !== "string" || typeof password !== "string") return null;
        const user = await userWithPassword(database(), email, password, new Date()).catch((error: unknown) => {
          if (error instanceof UserError) return null;
          throw error;
        });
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

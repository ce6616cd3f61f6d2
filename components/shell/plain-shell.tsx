import type { ReactNode } from "react";
import { signOutAction } from "@/app/actions/sign-in";
import { ActionButton } from "@/components/ui/action-button";
import { ButtonLink } from "@/components/ui/button";
import { Link } from "@/components/ui/link";
import { Logo } from "./logo";

/** For signed-in pages outside any one utility's office, such as the customer's. */
export function PlainShell({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <header className="border-b bg-white print:hidden">
        <div className="mx-auto flex h-14 max-w-3xl items-center gap-1 px-4">
          <Link href="/" className="mr-auto flex">
            <Logo />
          </Link>
          <ButtonLink look="quiet" href="/profile">
            Your sign-in
          </ButtonLink>
          <ActionButton look="quiet" action={signOutAction}>
            Sign out
          </ActionButton>
        </div>
      </header>
      <main className="mx-auto max-w-3xl px-4 py-6">{children}</main>
    </>
  );
}

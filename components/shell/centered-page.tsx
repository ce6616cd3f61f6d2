import type { ReactNode } from "react";
import { Logo } from "./logo";

/** For pages with one thing to do: signing in, joining, and dead ends. */
export function CenteredPage({
  title,
  description,
  children,
}: {
  title: string;
  description?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <main className="mx-auto flex max-w-md flex-col gap-6 px-4 py-[10vh]">
      <Logo />
      <div className="rounded-xl border bg-white p-6 shadow-xs">
        <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
        {description && <p className="mt-1 text-muted">{description}</p>}
        <div className="mt-5">{children}</div>
      </div>
    </main>
  );
}

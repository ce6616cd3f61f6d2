import clsx from "clsx";
import type { ReactNode } from "react";
import { Link } from "./link";

export interface Tab {
  href: string;
  label: ReactNode;
  isCurrent: boolean;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <nav aria-label={label} className="mb-4 flex gap-5 overflow-x-auto border-b">
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          aria-current={tab.isCurrent ? "page" : undefined}
          className={clsx(
            "border-b-2 pb-2 font-medium whitespace-nowrap focus-visible:-outline-offset-2",
            tab.isCurrent ? "border-accent text-accent" : "border-transparent text-muted hover:text-ink",
          )}
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

export const pillClass = (isCurrent: boolean): string =>
  clsx(
    "rounded-md px-2.5 py-1.5 font-medium",
    isCurrent ? "bg-accent-tint text-accent-dark" : "text-muted hover:bg-line/50",
  );

export function Pills({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <nav aria-label={label} className="flex flex-wrap gap-1">
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          scroll={false}
          aria-current={tab.isCurrent ? "true" : undefined}
          className={pillClass(tab.isCurrent)}
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

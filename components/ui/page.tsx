import clsx from "clsx";
import { ChevronLeft } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "./link";

interface PageHeaderProps {
  title: string;
  badge?: ReactNode;
  description?: ReactNode;
  back?: { href: string; label: string };
  /** The page's actions. */
  children?: ReactNode;
}

export function PageHeader({ title, badge, description, back, children }: PageHeaderProps): ReactNode {
  return (
    <header className="mb-5 flex min-h-9 flex-wrap items-end justify-between gap-x-6 gap-y-3">
      <div className="max-w-full min-w-0">
        {back && (
          <Link href={back.href} className="mb-1 -ml-1 inline-flex min-h-6 items-center text-muted hover:text-ink">
            <ChevronLeft className="size-4" aria-hidden />
            {back.label}
          </Link>
        )}
        <div className="flex flex-wrap items-center gap-x-3">
          <h1 className="min-w-0 text-2xl font-semibold tracking-tight">{title}</h1>
          {badge}
        </div>
        {description && <p className="mt-1 text-muted">{description}</p>}
      </div>
      {children && <div className="flex flex-wrap gap-2 print:hidden">{children}</div>}
    </header>
  );
}

interface CardProps {
  title?: string;
  description?: ReactNode;
  action?: ReactNode;
  /** For a table or list that runs to the card's edges. */
  isFlush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, description, action, isFlush, className, children }: CardProps): ReactNode {
  return (
    <section aria-label={title} className={clsx("min-w-0 rounded-lg border bg-white shadow-xs", className)}>
      {title && (
        <div className="flex min-h-12 flex-wrap items-center justify-between gap-x-3 gap-y-1 border-b px-4 py-2">
          <div className="min-w-0">
            <h2 className="font-semibold">{title}</h2>
            {description && <p className="text-xs text-muted">{description}</p>}
          </div>
          {action && <div className="flex flex-wrap items-center gap-1">{action}</div>}
        </div>
      )}
      <div className={clsx(!isFlush && "p-4")}>{children}</div>
    </section>
  );
}

export function Stack({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex min-w-0 flex-col gap-4">{children}</div>;
}

/** A wide column beside a narrow one. */
export function Columns({ children }: { children: ReactNode }): ReactNode {
  return <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_23rem]">{children}</div>;
}

export function EmptyState({
  title,
  children,
  action,
}: {
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}): ReactNode {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center gap-1 px-4 py-8 text-center text-balance">
      <p className="font-medium">{title}</p>
      {children && <p className="text-muted">{children}</p>}
      {action && <div className="mt-3 flex gap-2">{action}</div>}
    </div>
  );
}

/** Label and value pairs. Blank values are left out. */
export function Details({ items }: { items: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-5 gap-y-1.5">
      {Object.entries(items)
        .filter(([, value]) => Boolean(value))
        .map(([label, value]) => (
          <div key={label} className="contents">
            <dt className="text-muted">{label}</dt>
            <dd className="whitespace-pre-line">{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export interface Figure {
  label: string;
  value: string;
  note?: ReactNode;
  href?: string;
  isAlarming?: boolean;
}

export function Figures({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <div className="grid grid-cols-2 gap-px overflow-hidden rounded-lg border bg-line shadow-xs sm:auto-cols-fr sm:grid-flow-col sm:grid-cols-none">
      {figures.map(({ label, value, note, href, isAlarming }) => (
        <div key={label} role="group" aria-label={label} className="bg-white px-4 py-3 odd:last:max-sm:col-span-2">
          <p className="text-muted">{label}</p>
          <p className={clsx("text-xl font-semibold tracking-tight", isAlarming && "text-bad")}>
            {href ? (
              <Link href={href} className="hover:underline">
                {value}
              </Link>
            ) : (
              value
            )}
          </p>
          {note && <p className="mt-0.5 text-xs text-muted">{note}</p>}
        </div>
      ))}
    </div>
  );
}

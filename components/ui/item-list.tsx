import type { ReactNode } from "react";

export function ItemList({ empty, children }: { empty: string; children: ReactNode[] }): ReactNode {
  return children.flat().length > 0 ? (
    <ul className="divide-y">{children}</ul>
  ) : (
    <p className="px-4 py-3 text-muted">{empty}</p>
  );
}

/** One record in a card: its name, a few lines about it, and what can be done with it. */
export function Item({
  title,
  lines = [],
  children,
}: {
  title: ReactNode;
  lines?: (string | false | null | undefined)[];
  children?: ReactNode;
}): ReactNode {
  return (
    <li className="px-4 py-2.5">
      <div className="flex flex-wrap items-center justify-between gap-x-2">
        <div className="min-w-0 font-medium">{title}</div>
        <div className="-mr-2 ml-auto flex shrink-0 items-center">{children}</div>
      </div>
      {lines.map(
        (line, index) =>
          line && (
            <p key={index} className="text-xs text-muted">
              {line}
            </p>
          ),
      )}
    </li>
  );
}

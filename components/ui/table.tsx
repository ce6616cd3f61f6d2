import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";

export function Table({ label, head, children }: { label: string; head?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="relative overflow-x-auto" tabIndex={0} role="group" aria-label={`${label} table`}>
      <table aria-label={label} className="w-full text-left">
        {head && (
          <thead>
            <tr className="border-b">{head}</tr>
          </thead>
        )}
        <tbody className="divide-y">{children}</tbody>
      </table>
    </div>
  );
}

interface Alignment {
  isNumber?: boolean;
}

export function Th({ isNumber, className, ...props }: ComponentProps<"th"> & Alignment): ReactNode {
  return (
    <th
      scope="col"
      className={clsx(
        "px-3 py-2 text-xs font-medium whitespace-nowrap text-muted first:pl-4 last:pr-4",
        isNumber && "text-right",
        className,
      )}
      {...props}
    />
  );
}

export function Td({
  isNumber,
  detail,
  className,
  children,
  ...props
}: ComponentProps<"td"> & Alignment & { detail?: ReactNode }): ReactNode {
  return (
    <td
      className={clsx(
        "px-3 py-2.5 align-top first:pl-4 last:pr-4",
        isNumber && "text-right whitespace-nowrap",
        className,
      )}
      {...props}
    >
      {children}
      {detail && <div className="text-xs font-normal whitespace-pre-line text-muted">{detail}</div>}
    </td>
  );
}

/** A heading for screen readers only, over a column of buttons. */
export function ActionsTh(): ReactNode {
  return (
    <Th>
      <span className="sr-only">Actions</span>
    </Th>
  );
}

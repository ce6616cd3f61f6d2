import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Link } from "./link";

const LOOKS = {
  primary: "h-9 px-3.5 bg-accent text-white hover:bg-accent-dark",
  secondary: "h-9 px-3.5 border border-field/50 bg-white shadow-xs hover:bg-canvas",
  danger: "h-9 px-3.5 bg-bad text-white hover:bg-bad/90",
  quiet: "h-7 px-2 text-accent hover:bg-accent-tint",
};
export type Look = keyof typeof LOOKS;

function buttonClass(look: Look, className?: string): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap disabled:opacity-60 [&_svg]:size-4",
    LOOKS[look],
    className,
  );
}

export function Button({
  look = "secondary",
  className,
  ...props
}: ComponentProps<"button"> & { look?: Look }): ReactNode {
  return <button type="button" className={buttonClass(look, className)} {...props} />;
}

export function ButtonLink({
  look = "secondary",
  className,
  ...props
}: ComponentProps<typeof Link> & { look?: Look }): ReactNode {
  return <Link className={buttonClass(look, className)} {...props} />;
}

/** A plain link, since the router would try to show the file as a page. */
export function DownloadLink({
  look = "secondary",
  children,
  ...props
}: ComponentProps<"a"> & { look?: Look }): ReactNode {
  return (
    <a className={buttonClass(look)} {...props}>
      {children}
    </a>
  );
}

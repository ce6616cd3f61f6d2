import type { ReactNode } from "react";
import { pagesOffered } from "@/lib/web/offered";
import type { Staff } from "@/lib/web/session";
import { PageHeader } from "./page";
import { Tabs } from "./tabs";

interface SectionHeaderProps {
  staff: Staff;
  title: string;
  /** Paths by their labels. */
  pages: Record<string, string>;
  current: string;
  children?: ReactNode;
}

/** The heading of a subject that has several pages. */
export async function SectionHeader({
  staff,
  title,
  pages,
  current,
  children,
}: SectionHeaderProps): Promise<ReactNode> {
  const isOffered = await pagesOffered(staff);
  return (
    <>
      <PageHeader title={title}>{children}</PageHeader>
      <Tabs
        label={title}
        tabs={Object.entries(pages)
          .filter(([label, path]) => label === current || isOffered(path))
          .map(([label, path]) => ({
            label,
            href: staff.href(path),
            isCurrent: label === current,
          }))}
      />
    </>
  );
}

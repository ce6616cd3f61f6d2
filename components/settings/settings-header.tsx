import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page";
import { Tabs } from "@/components/ui/tabs";
import type { Staff } from "@/lib/web/session";

const PAGES = { Utility: "/settings", Cycles: "/settings/cycles", Staff: "/settings/staff" };

export function SettingsHeader({ staff, current }: { staff: Staff; current: keyof typeof PAGES }): ReactNode {
  return (
    <>
      <PageHeader title="Settings" />
      <Tabs
        label="Settings"
        tabs={Object.entries(PAGES).map(([label, path]) => ({
          label,
          href: staff.href(path),
          isCurrent: label === current,
        }))}
      />
    </>
  );
}

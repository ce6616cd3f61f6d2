import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PermitsHeader } from "@/components/permits/permits-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Permits" };

export default async function PermitsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <PermitsHeader staff={staff} current="Permits" />
      <DataList
        staff={staff}
        name="permits"
        searchParams={await searchParams}
        empty={<EmptyState title="No permits">Start an application, and add its permits.</EmptyState>}
      />
    </>
  );
}

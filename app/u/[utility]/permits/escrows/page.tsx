import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PermitsHeader } from "@/components/permits/permits-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Escrows" };

export default async function EscrowsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <PermitsHeader staff={staff} current="Escrows" />
      <DataList
        staff={staff}
        name="escrows"
        searchParams={await searchParams}
        empty={<EmptyState title="No escrows">Add an escrow or a deposit to an application.</EmptyState>}
      />
    </>
  );
}

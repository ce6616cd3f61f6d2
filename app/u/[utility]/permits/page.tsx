import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PermitsHeader } from "@/components/permits/permits-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Applications" };

export default async function ApplicationsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <PermitsHeader staff={staff} current="Applications" />
      <DataList
        staff={staff}
        name="applications"
        searchParams={await searchParams}
        empty={
          <EmptyState title="No applications">
            Start one for a permit, a development, capacity or a deposit. The applicant needs no account.
          </EmptyState>
        }
      />
    </>
  );
}

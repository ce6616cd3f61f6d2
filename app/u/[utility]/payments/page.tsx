import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DataList } from "@/components/ui/data-list";
import { EmptyState, PageHeader } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Payments" };

export default async function PaymentsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <PageHeader title="Payments" description="To take a payment, find the account with Ctrl K." />
      <DataList
        staff={staff}
        name="payments"
        searchParams={await searchParams}
        empty={<EmptyState title="No payments yet">Take one from an account&apos;s page.</EmptyState>}
      />
    </>
  );
}

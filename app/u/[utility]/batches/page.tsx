import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PaymentsHeader } from "@/components/payments/payments-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Batches" };

export default async function BatchesPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <PaymentsHeader staff={staff} current="Batches" />
      <DataList
        staff={staff}
        name="batches"
        searchParams={await searchParams}
        empty={
          <EmptyState title="No batches yet">A batch is the payments for one bank deposit, keyed together.</EmptyState>
        }
      />
    </>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CollectionsHeader } from "@/components/collections/collections-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Plans and holds" };

export default async function ArrangementsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <CollectionsHeader staff={staff} current="Plans and holds" />
      <DataList
        staff={staff}
        name="arrangements"
        searchParams={await searchParams}
        empty={
          <EmptyState title="No plans or holds">Agree a plan or place a hold from an account&apos;s page.</EmptyState>
        }
      />
    </>
  );
}

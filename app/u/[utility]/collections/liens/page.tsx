import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CollectionsHeader } from "@/components/collections/collections-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Liens" };

export default async function LiensPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <CollectionsHeader staff={staff} current="Liens" />
      <DataList
        staff={staff}
        name="liens"
        searchParams={await searchParams}
        empty={<EmptyState title="No liens">Record one from a work list or an account&apos;s page.</EmptyState>}
      />
    </>
  );
}

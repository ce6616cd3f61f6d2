import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CollectionsHeader } from "@/components/collections/collections-header";
import { DataList } from "@/components/ui/data-list";
import { EmptyState } from "@/components/ui/page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Certifications" };

export default async function CertificationsPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  return (
    <>
      <CollectionsHeader staff={staff} current="Certifications" />
      <DataList
        staff={staff}
        name="certifications"
        searchParams={await searchParams}
        empty={
          <EmptyState title="No certifications yet">Find the property&apos;s account and choose Certify.</EmptyState>
        }
      />
    </>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DirectoryPage } from "@/components/accounts/directory-page";
import { PropertyDialog } from "@/components/accounts/property-dialog";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Properties" };

export default async function PropertiesPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  return (
    <DirectoryPage staff={await requireStaff(params, "view")} name="properties" searchParams={await searchParams}>
      <PropertyDialog />
    </DirectoryPage>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CustomerDialog } from "@/components/accounts/customer-dialog";
import { DirectoryPage } from "@/components/accounts/directory-page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Customers" };

export default async function CustomersPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  return (
    <DirectoryPage staff={await requireStaff(params, "view")} name="customers" searchParams={await searchParams}>
      <CustomerDialog />
    </DirectoryPage>
  );
}

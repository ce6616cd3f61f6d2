import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DirectoryPage } from "@/components/accounts/directory-page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Services" };

export default async function ServicesPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  return <DirectoryPage staff={await requireStaff(params, "view")} name="services" searchParams={await searchParams} />;
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DirectoryPage } from "@/components/accounts/directory-page";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Meters" };

export default async function MetersPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  return <DirectoryPage staff={await requireStaff(params, "view")} name="meters" searchParams={await searchParams} />;
}

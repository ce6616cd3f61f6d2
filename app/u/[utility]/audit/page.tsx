import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DataList } from "@/components/ui/data-list";
import { EmptyState, PageHeader } from "@/components/ui/page";
import { scoped } from "@/lib/access/office";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Audit trail" };

export default async function AuditPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "view-audit");
  const query = await searchParams;
  const account = query.account ? await staff.db.account.findFirst(scoped(staff, idFrom(query.account))) : null;
  return (
    <>
      <PageHeader
        title={account ? `Changes to account ${account.number}` : "Audit trail"}
        description="Who changed what, and when. Nobody can edit or delete these entries."
        back={account ? { href: staff.href(`/accounts/${account.id}`), label: "Account" } : undefined}
      />
      <DataList
        staff={staff}
        name="audit"
        scope={account?.id}
        searchParams={query}
        empty={<EmptyState title="No changes yet">Each change appears here as it is saved.</EmptyState>}
      />
    </>
  );
}

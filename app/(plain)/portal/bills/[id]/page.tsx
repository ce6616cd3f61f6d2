import type { Metadata } from "next";
import type { ReactNode } from "react";
import { StatementPage } from "@/components/billing/statement-page";
import { ownAccounts } from "@/lib/access/memberships";
import { isSettled, readStatement } from "@/lib/billing/read-statement";
import { database } from "@/lib/platform/database";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireUser } from "@/lib/web/session";

export const metadata: Metadata = { title: "Your bill" };

export default async function PortalBillPage({ params }: RouteProps<"id">): Promise<ReactNode> {
  const user = await requireUser();
  const id = idFrom((await params).id);
  const statement = await orNotFound(readStatement(database(), { id, account: ownAccounts(user.id) }));
  return (
    <StatementPage
      statement={statement}
      isSettled={await isSettled(database(), id)}
      href={`/portal/bills/${id}`}
      back={{ href: `/portal/accounts/${statement.accountId}`, label: "Your account" }}
    />
  );
}

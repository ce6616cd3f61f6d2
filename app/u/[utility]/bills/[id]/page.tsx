import type { Metadata } from "next";
import type { ReactNode } from "react";
import { StatementPage } from "@/components/billing/statement-page";
import { scoped } from "@/lib/access/office";
import { readStatement } from "@/lib/billing/read-statement";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Bill" };

export default async function BillPage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const id = idFrom((await params).id);
  const statement = await orNotFound(readStatement(staff.db, scoped(staff, id).where));
  const back = {
    href: staff.href(`/accounts/${statement.accountId}`),
    label: `Account ${statement.addressee.accountNumber}`,
  };
  return <StatementPage statement={statement} href={staff.href(`/bills/${id}`)} back={back} />;
}

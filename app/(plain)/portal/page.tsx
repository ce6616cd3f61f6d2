import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { addAccountAction } from "@/app/actions/portal";
import { CodeFields } from "@/components/access/code-fields";
import { accountWords } from "@/components/portal/portal-page";
import { FormDialog } from "@/components/ui/dialog";
import { Link } from "@/components/ui/link";
import { Card, EmptyState, PageHeader } from "@/components/ui/page";
import { ownAccountIds } from "@/lib/access/memberships";
import { decimal } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { database } from "@/lib/platform/database";
import { type RouteProps, textParam } from "@/lib/web/page-props";
import { requireUser } from "@/lib/web/session";

export const metadata: Metadata = { title: "Your accounts" };

export default async function AccountsPage({ searchParams }: RouteProps<never>): Promise<ReactNode> {
  const user = await requireUser();
  const accounts = await database().account.findMany({
    where: { id: { in: await ownAccountIds(database(), user.id) } },
    include: { utility: true, property: true },
    orderBy: [{ utility: { name: "asc" } }, { number: "asc" }],
  });
  if (accounts[0] && accounts.length === 1 && !textParam(await searchParams, "all"))
    redirect(`/portal/accounts/${accounts[0].id}`);
  return (
    <>
      <PageHeader title="Your accounts">
        <FormDialog
          trigger="Add an account"
          title="Add an account"
          description="Have its bill at hand."
          action={addAccountAction}
          submit="Add account"
        >
          <CodeFields />
        </FormDialog>
      </PageHeader>
      <Card isFlush>
        {accounts.length === 0 && (
          <EmptyState title="No account is linked to this sign-in">Add one with the code on its bill.</EmptyState>
        )}
        <ul className="divide-y">
          {accounts.map((account) => (
            <li key={account.id}>
              <Link
                href={`/portal/accounts/${account.id}`}
                className="flex items-center justify-between gap-4 px-4 py-3 hover:bg-canvas"
              >
                <span className="min-w-0">
                  <span className="block link">{account.utility.name}</span>
                  <span className="text-muted">
                    {accountWords(account)}
                    {account.closedOn && " · Closed"}
                  </span>
                </span>
                <span className="text-right">
                  <span className="block text-base font-semibold">{formatMoney(account.balance.abs())}</span>
                  <span className="text-xs text-muted">{decimal(account.balance).lt(0) ? "credit" : "due"}</span>
                </span>
              </Link>
            </li>
          ))}
        </ul>
      </Card>
    </>
  );
}

import type { Metadata } from "next";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { Card, EmptyState, PageHeader } from "@/components/ui/page";
import { ownAccounts } from "@/lib/access/memberships";
import { decimal } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { database } from "@/lib/platform/database";
import { requireUser } from "@/lib/web/session";

export const metadata: Metadata = { title: "Your accounts" };

export default async function PortalPage(): Promise<ReactNode> {
  const user = await requireUser();
  const accounts = await database().account.findMany({
    where: ownAccounts(user.id),
    include: { utility: true, property: true },
    orderBy: [{ utility: { name: "asc" } }, { number: "asc" }],
  });
  if (accounts[0] && accounts.length === 1) redirect(`/portal/accounts/${accounts[0].id}`);
  return (
    <>
      <PageHeader title="Your accounts" />
      <Card isFlush>
        {accounts.length === 0 && (
          <EmptyState title="No account is linked to this sign-in">
            Ask your utility&apos;s office for an invitation.
          </EmptyState>
        )}
        <ul className="divide-y">
          {accounts.map(({ id, number, balance, utility, property }) => (
            <li key={id}>
              <Link
                href={`/portal/accounts/${id}`}
                className="flex items-center justify-between gap-4 px-4 py-3 hover:bg-canvas"
              >
                <span className="min-w-0">
                  <span className="block link">{utility.name}</span>
                  <span className="text-muted">
                    {[property?.street, `Account ${number}`].filter(Boolean).join(" · ")}
                  </span>
                </span>
                <span className="text-right">
                  <span className="block text-base font-semibold">{formatMoney(balance.abs())}</span>
                  <span className="text-xs text-muted">{decimal(balance).lt(0) ? "credit" : "due"}</span>
                </span>
              </Link>
            </li>
          ))}
        </ul>
      </Card>
    </>
  );
}

import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Timeline } from "@/components/accounts/timeline";
import { UsageCard } from "@/components/accounts/usage-card";
import { ButtonLink } from "@/components/ui/button";
import { Card, EmptyState, PageHeader, Stack } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import { ownAccounts } from "@/lib/access/memberships";
import { openOffice } from "@/lib/access/office";
import { formatDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { standingOf } from "@/lib/ledger/balances";
import { payoffOn } from "@/lib/ledger/payoff";
import { database } from "@/lib/platform/database";
import { timelineOf, usageHistoryOf } from "@/lib/reports/account-history";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, requireUser } from "@/lib/web/session";

export const metadata: Metadata = { title: "Your account" };

export default async function PortalAccountPage({ params }: RouteProps<"id">): Promise<ReactNode> {
  const user = await requireUser();
  const db = database();
  const where = { id: idFrom((await params).id), ...ownAccounts(user.id) };
  const { id, number, utility, property } =
    (await db.account.findFirst({ where, include: { utility: true, property: true } })) ?? notFound();
  const office = openOffice(db, utility, user, new Date());
  const [standing, payoff, timeline, usage, accountCount] = await Promise.all([
    standingOf(db, id, office.today),
    payoffOn(office, id, office.today),
    timelineOf(db, id),
    usageHistoryOf(db, id),
    db.account.count({ where: ownAccounts(user.id) }),
  ]);
  const balance = decimal(payoff.total);
  const bills = timeline.filter(({ kind }) => kind === "bill");
  const others = timeline.filter(({ kind }) => kind === "credit" || kind === "charge");
  const howToPay = [utility.howToPay, utility.phone && `Questions? Call ${utility.phone}.`].filter(Boolean).join("\n");

  return (
    <>
      <PageHeader
        title={utility.name}
        description={[property?.street, `Account ${number}`].filter(Boolean).join(" · ")}
        back={accountCount > 1 ? { href: "/portal", label: "Your accounts" } : undefined}
      />
      <Stack>
        <Card>
          <Stack>
            <div className="flex flex-wrap items-end justify-between gap-3">
              <div role="group" aria-label="Balance">
                <p className="text-muted">{balance.lt(0) ? "Credit balance" : "Amount due"}</p>
                <p className="text-4xl font-semibold tracking-tight">{formatMoney(balance.abs())}</p>
                <p className="mt-1 font-medium text-accent">
                  {balance.lte(0) ? "Nothing to pay" : standing.nextDueOn && `Due ${formatDate(standing.nextDueOn)}`}
                </p>
              </div>
              {bills[0] && (
                <ButtonLink look="primary" href={`/portal/bills/${bills[0].id}`}>
                  See your latest bill
                </ButtonLink>
              )}
            </div>
            {decimal(standing.pastDue).gt(0) && (
              <Notice tone="warn">
                {formatMoney(standing.pastDue)} is past due. Please pay it now.
                {balance.gt(standing.balance) &&
                  ` The amount due includes ${formatMoney(balance.minus(standing.balance))} of late charges up to today.`}
              </Notice>
            )}
            {howToPay && (
              <div className="border-t pt-3">
                <h2 className="font-semibold">How to pay</h2>
                <p className="whitespace-pre-line text-muted">{howToPay}</p>
              </div>
            )}
          </Stack>
        </Card>
        <Card title="Statements" isFlush>
          {bills.length > 0 ? (
            <Timeline label="Statements" entries={bills} hrefOf={(bill) => `/portal/bills/${bill.id}`} />
          ) : (
            <EmptyState title="No statements yet">Your first bill will appear here.</EmptyState>
          )}
        </Card>
        {others.length > 0 && (
          <Card title="Payments and other charges" isFlush>
            <Timeline label="Payments and other charges" entries={others} hrefOf={() => null} />
          </Card>
        )}
        <UsageCard history={usage} />
      </Stack>
    </>
  );
}

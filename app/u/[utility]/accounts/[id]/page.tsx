import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AccountActions, NoteDialog } from "@/components/accounts/account-actions";
import { ContactCard } from "@/components/accounts/contact-card";
import { ServicesCard } from "@/components/accounts/services-card";
import { Timeline } from "@/components/accounts/timeline";
import { UnitsCard } from "@/components/accounts/units-card";
import { UsageCard } from "@/components/accounts/usage-card";
import { MetersCard } from "@/components/metering/meters-card";
import { ButtonLink } from "@/components/ui/button";
import { Card, Columns, EmptyState, Figures, PageHeader, Stack } from "@/components/ui/page";
import { Badge } from "@/components/ui/status";
import { accountFile } from "@/lib/accounts/account-file";
import { serviceChoices } from "@/lib/accounts/service-choices";
import { formatDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { capitalize } from "@/lib/core/words";
import { standingOf } from "@/lib/ledger/balances";
import { timelineOf, usageHistoryOf } from "@/lib/reports/account-history";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Account" };

export default async function AccountPage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const account = await orNotFound(accountFile(staff, idFrom((await params).id)));
  const { id, property } = account;
  const [standing, timeline, usage, choices] = await Promise.all([
    standingOf(staff.db, id, staff.today),
    timelineOf(staff.db, id),
    usageHistoryOf(staff.db, id),
    serviceChoices(staff),
  ]);
  const canEdit = staff.may("edit-accounts");
  const byFund = standing.byFund.map(({ name, amount }) => `${name} ${formatMoney(amount)}`).join(" · ");

  return (
    <>
      <PageHeader
        title={account.customer.name}
        badge={account.closedOn && <Badge>Closed {formatDate(account.closedOn)}</Badge>}
        back={{ href: staff.href("/accounts"), label: "Accounts" }}
        description={[`Account ${account.number}`, property?.street, capitalize(account.class)]
          .filter(Boolean)
          .join(" · ")}
      >
        <AccountActions staff={staff} account={account} />
      </PageHeader>
      <Columns>
        <Stack>
          <Figures
            figures={[
              {
                label: "Balance",
                value: formatMoney(standing.balance),
                note: decimal(standing.balance).lt(0) ? "A credit, for the next bill" : byFund,
              },
              { label: "Past due", value: formatMoney(standing.pastDue), isAlarming: decimal(standing.pastDue).gt(0) },
              { label: "Next due", value: standing.nextDueOn ? formatDate(standing.nextDueOn) : "None" },
            ]}
          />
          <UsageCard history={usage} />
          <Card
            title="Timeline"
            isFlush
            action={
              <>
                {staff.may("view-audit") && (
                  <ButtonLink look="quiet" href={staff.href(`/audit?account=${id}`)}>
                    Changes
                  </ButtonLink>
                )}
                {canEdit && <NoteDialog accountId={id} />}
              </>
            }
          >
            {timeline.length > 0 ? (
              <Timeline
                label="Timeline"
                entries={timeline}
                hasBalances
                hrefOf={(entry) => (entry.kind === "bill" ? staff.href(`/bills/${entry.id}`) : null)}
              />
            ) : (
              <EmptyState title="Nothing yet">Bills, payments, fees and notes will appear here.</EmptyState>
            )}
          </Card>
        </Stack>
        <Stack>
          <ContactCard staff={staff} account={account} />
          <ServicesCard account={account} choices={choices} canEdit={canEdit} />
          <MetersCard staff={staff} account={account} choices={choices} />
          {property && <UnitsCard propertyId={property.id} units={property.units} canEdit={canEdit} />}
        </Stack>
      </Columns>
    </>
  );
}

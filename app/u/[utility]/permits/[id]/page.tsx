import type { Metadata } from "next";
import type { ReactNode } from "react";
import { updateApplicationAction } from "@/app/actions/permits";
import { FeeInvoicesCard } from "@/components/billing/fee-invoices-card";
import { TakePaymentDialog } from "@/components/payments/take-payment-dialog";
import { ApplicationFields } from "@/components/permits/application-fields";
import { CapacityCard } from "@/components/permits/capacity-card";
import { EscrowsCard } from "@/components/permits/escrows-card";
import { InspectionsCard } from "@/components/permits/inspections-card";
import { PermitsCard } from "@/components/permits/permits-card";
import { ButtonLink } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { Link } from "@/components/ui/link";
import { Card, Columns, Details, Figures, PageHeader, Stack } from "@/components/ui/page";
import { formatDate } from "@/lib/core/dates";
import { decimal, sum } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { standingOf } from "@/lib/ledger/balances";
import { applicationFile, siteOf } from "@/lib/permits/applications";
import { formatEdus } from "@/lib/permits/capacity";
import { escrowsOf } from "@/lib/permits/escrow-standing";
import { permitsOf } from "@/lib/permits/permits";
import { tracksCapacity } from "@/lib/rating/application-fees";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Application" };

export default async function ApplicationPage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const application = await orNotFound(applicationFile(staff, idFrom((await params).id)));
  const { id, account } = application;
  const [permits, escrows, standing, { book }] = await Promise.all([
    permitsOf(staff, id),
    escrowsOf(staff, id),
    standingOf(staff.db, account.id, staff.today),
    currentRateBook(staff),
  ]);
  const canEdit = staff.may("edit-accounts");
  const accountHref = staff.href(`/accounts/${account.id}`);
  return (
    <>
      <PageHeader
        title={application.name}
        description={`Application ${application.number} · ${account.customer.name}`}
        back={{ href: staff.href("/permits"), label: "Applications" }}
      >
        {canEdit && <ButtonLink href={staff.href(`/permits/${id}/worksheet`)}>Add permits and fees</ButtonLink>}
        {staff.may("take-payments") && <TakePaymentDialog staff={staff} account={account} payoff={standing.balance} />}
      </PageHeader>
      <Columns>
        <Stack>
          <Figures
            figures={[
              {
                label: "Balance",
                value: formatMoney(standing.balance),
                href: accountHref,
                note: account.balance.lt(0) && "A credit. Refund it from the account",
              },
              { label: "Past due", value: formatMoney(standing.pastDue), isAlarming: decimal(standing.pastDue).gt(0) },
              { label: "Held in escrow", value: formatMoney(sum(escrows.map(({ held }) => held))) },
            ]}
          />
          <PermitsCard staff={staff} permits={permits} />
          <EscrowsCard staff={staff} escrows={escrows} />
          {tracksCapacity(book) && <CapacityCard staff={staff} application={application} />}
          <InspectionsCard applicationId={id} {...{ staff, permits, escrows }} />
        </Stack>
        <Stack>
          <Card
            title="Application"
            action={
              canEdit && (
                <FormDialog
                  trigger="Edit"
                  triggerLabel="Edit application"
                  look="quiet"
                  title="Edit this application"
                  action={updateApplicationAction}
                  values={{ id }}
                  submit="Save"
                >
                  <ApplicationFields application={application} />
                </FormDialog>
              )
            }
          >
            <Details
              items={{
                Applicant: (
                  <Link href={staff.href(`/customers/${account.customerId}`)} className="link">
                    {account.customer.name}
                  </Link>
                ),
                Phone: account.customer.phone,
                Where: siteOf(application),
                Size: formatEdus(application.edus),
                Opened: formatDate(application.openedOn),
                Account: (
                  <Link href={accountHref} className="link">
                    {account.number}
                  </Link>
                ),
              }}
            />
          </Card>
          <FeeInvoicesCard staff={staff} accountId={account.id} />
        </Stack>
      </Columns>
    </>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { takeBackOutlayAction } from "@/app/actions/escrows";
import { EscrowActions } from "@/components/permits/escrow-actions";
import { DownloadLink } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { Card, EmptyState, Figures, PageHeader, Stack } from "@/components/ui/page";
import { Badge, Notice } from "@/components/ui/status";
import { ActionsTh, Table, Td, Th } from "@/components/ui/table";
import { formatDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { applicationFile } from "@/lib/permits/applications";
import { escrowLines, escrowTerms, readEscrow } from "@/lib/permits/escrow-standing";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, orNotFound, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Escrow" };

export default async function EscrowPage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const escrow = await orNotFound(readEscrow(staff, idFrom((await params).id)));
  const { id, applicationId, closedOn, held } = escrow;
  const [application, lines, lastDraw] = await Promise.all([
    applicationFile(staff, applicationId),
    escrowLines(staff, id),
    staff.db.escrowOutlay.findFirst({ where: { utilityId: staff.utility.id, kind: "draw" }, orderBy: { id: "desc" } }),
  ]);
  const isOverdrawn = decimal(held).lt(0);
  return (
    <>
      <PageHeader
        title={escrow.name}
        badge={closedOn && <Badge>Closed {formatDate(closedOn)}</Badge>}
        description={`Application ${application.number} · ${application.account.customer.name}`}
        back={{ href: staff.href(`/permits/${applicationId}`), label: application.name }}
      >
        <DownloadLink href={staff.href(`/permits/escrows/${id}/statement`)}>Statement</DownloadLink>
        <EscrowActions staff={staff} escrow={escrow} lastPayee={lastDraw?.payee} />
      </PageHeader>
      <Stack>
        {isOverdrawn && (
          <Notice tone="bad">A payment was taken back after it had been spent. The applicant owes it again.</Notice>
        )}
        {!closedOn && escrowTerms(escrow).map((words) => <Notice key={words}>{words}</Notice>)}
        <Figures
          figures={[
            { label: "Held", value: formatMoney(held), isAlarming: isOverdrawn },
            { label: "To be paid", value: formatMoney(escrow.unpaid) },
            { label: "Drawn", value: formatMoney(escrow.drawn) },
            decimal(escrow.forfeited).gt(0)
              ? { label: "Forfeited", value: formatMoney(escrow.forfeited) }
              : { label: "Released", value: formatMoney(escrow.released) },
          ]}
        />
        <Card title="Money in and out" isFlush>
          {lines.length === 0 ? (
            <EmptyState title="Nothing received yet">Take the payment from the application&apos;s page.</EmptyState>
          ) : (
            <Table
              label="Money in and out"
              head={
                <>
                  <Th>Date</Th>
                  <Th>Entry</Th>
                  <Th isNumber>Amount</Th>
                  <Th isNumber>Balance</Th>
                  <ActionsTh />
                </>
              }
            >
              {lines.map((line) => (
                <tr key={line.id}>
                  <Td className="whitespace-nowrap">{formatDate(line.date)}</Td>
                  <Td detail={line.detail}>{line.label}</Td>
                  <Td isNumber>{formatMoney(line.amount)}</Td>
                  <Td isNumber>{formatMoney(line.balance)}</Td>
                  <Td isNumber className="w-0 py-1.5!">
                    {line.canTakeBack && staff.may("approve") && (
                      <FormDialog
                        trigger="Take back"
                        triggerLabel={`Take back: ${line.label}`}
                        look="quiet"
                        title="Take back this entry"
                        description="For one made by mistake, or a check that was voided."
                        action={takeBackOutlayAction}
                        values={{ id: line.id }}
                        submit="Preview"
                      />
                    )}
                  </Td>
                </tr>
              ))}
            </Table>
          )}
        </Card>
      </Stack>
    </>
  );
}

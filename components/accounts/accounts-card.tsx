import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Link } from "@/components/ui/link";
import { Card, EmptyState } from "@/components/ui/page";
import { Table, Td, Th } from "@/components/ui/table";
import { formatDate } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import type { Staff } from "@/lib/web/session";

/** The accounts of one customer or at one property. */
export async function AccountsCard({
  staff,
  of,
  id,
}: {
  staff: Staff;
  of: "customer" | "property";
  id: string;
}): Promise<ReactNode> {
  const where = { utilityId: staff.utility.id, [`${of}Id`]: id };
  const accounts = await staff.db.account.findMany({
    where,
    include: { customer: true, property: true },
    orderBy: { openedOn: "desc" },
  });
  return (
    <Card
      title="Accounts"
      isFlush
      action={
        staff.may("edit-accounts") && (
          <ButtonLink look="quiet" href={staff.href(`/accounts/new?${of}=${id}`)}>
            New account
          </ButtonLink>
        )
      }
    >
      {accounts.length === 0 ? (
        <EmptyState title="No accounts">Open one to bill this {of}.</EmptyState>
      ) : (
        <Table
          label="Accounts"
          head={
            <>
              <Th>Account</Th>
              <Th>{of === "customer" ? "Address" : "Customer"}</Th>
              <Th>Opened</Th>
              <Th>Closed</Th>
              <Th isNumber>Balance</Th>
            </>
          }
        >
          {accounts.map((account) => (
            <tr key={account.id}>
              <Td>
                <Link href={staff.href(`/accounts/${account.id}`)} className="link">
                  {account.number}
                </Link>
              </Td>
              <Td>{of === "customer" ? account.property?.street : account.customer.name}</Td>
              <Td>{formatDate(account.openedOn)}</Td>
              <Td>{account.closedOn && formatDate(account.closedOn)}</Td>
              <Td isNumber>{formatMoney(account.balance)}</Td>
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}

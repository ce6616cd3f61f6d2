import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/status";
import { addDays, formatDate, fromDbDate, toDbDate } from "@/lib/core/dates";
import type { Account } from "@/lib/platform/database";
import type { Staff } from "@/lib/web/session";

export async function NextAccountNotice({
  staff,
  account: { propertyId, closedOn },
}: {
  staff: Staff;
  account: Account;
}): Promise<ReactNode> {
  if (!propertyId || !closedOn) return null;
  const next = await staff.db.account.findFirst({
    where: { propertyId, openedOn: toDbDate(addDays(fromDbDate(closedOn), 1)) },
    include: { customer: true },
  });
  return (
    next && (
      <Notice action={<ButtonLink href={staff.href(`/accounts/${next.id}`)}>Next account</ButtonLink>}>
        From {formatDate(next.openedOn)} the property is billed to {next.customer.name}, on account {next.number}.
      </Notice>
    )
  );
}

import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/status";
import type { Staff } from "@/lib/web/session";

/** Leads from an account or a property to the applications that concern it. */
export async function ApplicationsNotice({
  staff,
  accountId,
  propertyId,
}: {
  staff: Staff;
  accountId?: string;
  propertyId: string | null;
}): Promise<ReactNode> {
  const applications = await staff.db.application.findMany({
    where: { OR: [...(accountId ? [{ accountId }] : []), ...(propertyId ? [{ propertyId }] : [])] },
    orderBy: { number: "desc" },
    take: 3,
  });
  return applications.map((application) => (
    <Notice key={application.id} tone="neutral">
      {application.accountId === accountId ? "This account holds the money for " : "At this property: "}
      <Link href={staff.href(`/permits/${application.id}`)} className="underline">
        application {application.number}, {application.name}
      </Link>
      .
    </Notice>
  ));
}

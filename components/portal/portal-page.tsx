import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { PageHeader } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import type { Property } from "@/lib/platform/database";
import type { Visit } from "@/lib/web/portal";

export function StaffViewNotice({ visit: { isStaffView, utility, account } }: { visit: Visit }): ReactNode {
  return (
    isStaffView && (
      <div className="mb-4">
        <Notice tone="warn">
          This is what {account.customer.name} sees. You cannot change anything here, and your visit is on the audit
          trail.{" "}
          <Link href={`/u/${utility.slug}/accounts/${account.id}`} className="underline">
            Back to the office
          </Link>
        </Notice>
      </div>
    )
  );
}

export const accountWords = ({ property, number }: { property: Property | null; number: string }): string =>
  [property?.street, `Account ${number}`].filter(Boolean).join(" · ");

/** One of an account's inner pages. For staff, every control in it is off. */
export function PortalPage({
  visit,
  title,
  children,
}: {
  visit: Visit;
  title: string;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <StaffViewNotice visit={visit} />
      <PageHeader
        title={title}
        description={accountWords(visit.account)}
        back={{ href: visit.href(), label: "Your account" }}
      />
      <fieldset disabled={visit.isStaffView} className="flex min-w-0 flex-col gap-4">
        {children}
      </fieldset>
    </>
  );
}

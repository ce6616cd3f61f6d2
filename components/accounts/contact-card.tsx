import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Link } from "@/components/ui/link";
import { Card, Details } from "@/components/ui/page";
import type { AccountFile } from "@/lib/accounts/account-file";
import { addressLines } from "@/lib/accounts/addresses";
import type { Staff } from "@/lib/web/session";
import { CustomerDialog } from "./customer-dialog";

export function ContactCard({
  staff,
  account: { customer, property },
}: {
  staff: Staff;
  account: AccountFile;
}): ReactNode {
  const customerHref = staff.href(`/customers/${customer.id}`);
  return (
    <Card
      title="Who and where"
      action={
        staff.may("edit-accounts") && (
          <>
            <ButtonLink look="quiet" href={customerHref}>
              Online access
            </ButtonLink>
            <CustomerDialog customer={customer} />
          </>
        )
      }
    >
      <Details
        items={{
          Customer: (
            <Link href={customerHref} className="link">
              {customer.name}
            </Link>
          ),
          Phone: customer.phone,
          Email: customer.email,
          "Mail to": customer.mailingAddress,
          Property: property && (
            <Link href={staff.href(`/properties/${property.id}`)} className="link">
              {addressLines(property).join("\n")}
            </Link>
          ),
          Parcel: property?.parcel,
          District: property?.district,
          Owner: property?.owner?.name,
        }}
      />
    </Card>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NewAccountForm } from "@/components/accounts/new-account-form";
import { PageHeader } from "@/components/ui/page";
import { scoped } from "@/lib/access/office";
import { serviceChoices } from "@/lib/accounts/service-choices";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "New account" };

export default async function NewAccountPage({ params, searchParams }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "edit-accounts");
  const { db, utility } = staff;
  const query = await searchParams;
  const customer = query.customer ? await db.customer.findFirst(scoped(staff, idFrom(query.customer))) : null;
  const property = query.property ? await db.property.findFirst(scoped(staff, idFrom(query.property))) : null;
  const town = await db.property.findFirst({
    where: { utilityId: utility.id },
    orderBy: { id: "desc" },
    select: { city: true, state: true, zip: true },
  });
  return (
    <>
      <PageHeader title="New account" back={{ href: staff.href("/accounts"), label: "Accounts" }} />
      <NewAccountForm
        choices={await serviceChoices(staff)}
        today={staff.today}
        town={town}
        customer={customer && { id: customer.id, title: customer.name, detail: "" }}
        property={property && { id: property.id, title: property.street, detail: property.city }}
      />
    </>
  );
}

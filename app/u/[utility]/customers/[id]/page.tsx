import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { CustomerAccessCard } from "@/components/access/customer-access-card";
import { AccountsCard } from "@/components/accounts/accounts-card";
import { CustomerDialog } from "@/components/accounts/customer-dialog";
import { Card, Columns, Details, PageHeader, Stack } from "@/components/ui/page";
import { scoped } from "@/lib/access/office";
import type { RouteProps } from "@/lib/web/page-props";
import { idFrom, requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "Customer" };

export default async function CustomerPage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const staff = await requireStaff(params, "view");
  const customer = (await staff.db.customer.findFirst(scoped(staff, idFrom((await params).id)))) ?? notFound();
  return (
    <>
      <PageHeader title={customer.name} back={{ href: staff.href("/customers"), label: "Customers" }} />
      <Columns>
        <AccountsCard staff={staff} of="customer" id={customer.id} />
        <Stack>
          <Card title="Contact" action={staff.may("edit-accounts") && <CustomerDialog customer={customer} />}>
            <Details
              items={{
                Phone: customer.phone,
                Email: customer.email,
                "Mail to": customer.mailingAddress || "The property",
              }}
            />
          </Card>
          <CustomerAccessCard staff={staff} customer={customer} />
        </Stack>
      </Columns>
    </>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { openApplicationAction } from "@/app/actions/permits";
import { NewOrExisting } from "@/components/accounts/new-or-existing";
import { CustomerFields } from "@/components/accounts/record-fields";
import { ApplicationFields } from "@/components/permits/application-fields";
import { Picker } from "@/components/search/picker";
import { Form, FormActions } from "@/components/ui/form";
import { Card, PageHeader, Stack } from "@/components/ui/page";
import { DisabledUntilReady } from "@/components/ui/use-ready";
import type { RouteProps } from "@/lib/web/page-props";
import { requireStaff } from "@/lib/web/session";

export const metadata: Metadata = { title: "New application" };

export default async function NewApplicationPage({ params }: RouteProps): Promise<ReactNode> {
  const staff = await requireStaff(params, "edit-accounts");
  return (
    <>
      <PageHeader
        title="New application"
        description="Its invoices and payments are kept apart from any utility bill."
        back={{ href: staff.href("/permits"), label: "Applications" }}
      />
      <Form action={openApplicationAction} className="max-w-3xl">
        <DisabledUntilReady>
          <Card title="Applicant">
            <NewOrExisting
              noun="customer"
              fields={<CustomerFields prefix="customer." />}
              picker={<Picker kind="customer" name="customerId" label="Customer" />}
            />
          </Card>
          <Card title="Work">
            <Stack>
              <ApplicationFields />
            </Stack>
          </Card>
        </DisabledUntilReady>
        <FormActions label="Start application" />
      </Form>
    </>
  );
}

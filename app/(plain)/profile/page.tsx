import type { Metadata } from "next";
import type { ReactNode } from "react";
import { changePasswordAction } from "@/app/actions/sign-in";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Card, PageHeader } from "@/components/ui/page";
import { requireUser } from "@/lib/web/session";

export const metadata: Metadata = { title: "Your password" };

export default async function ProfilePage(): Promise<ReactNode> {
  const user = await requireUser();
  return (
    <>
      <PageHeader title={user.name} description={user.email} back={{ href: "/", label: "Home" }} />
      <Card title="Change your password" description="This signs you out everywhere." className="max-w-md">
        <Form action={changePasswordAction}>
          <TextField name="currentPassword" label="Current password" type="password" autoComplete="current-password" />
          <TextField
            name="password"
            label="New password"
            type="password"
            autoComplete="new-password"
            hint="At least 10 characters."
          />
          <FormActions label="Change password" />
        </Form>
      </Card>
    </>
  );
}

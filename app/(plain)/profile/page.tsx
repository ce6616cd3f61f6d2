import type { Metadata } from "next";
import type { ReactNode } from "react";
import { changePasswordAction } from "@/app/actions/sign-in";
import { TwoStepCard } from "@/components/access/two-step-card";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Card, PageHeader, Stack } from "@/components/ui/page";
import { Notice } from "@/components/ui/status";
import { utilitiesOf } from "@/lib/access/memberships";
import { database } from "@/lib/platform/database";
import { requireUser } from "@/lib/web/session";

export const metadata: Metadata = { title: "Your sign-in" };

export default async function ProfilePage(): Promise<ReactNode> {
  const user = await requireUser();
  const requiring = (await utilitiesOf(database(), user.id)).find(({ requiresTwoStep }) => requiresTwoStep);
  return (
    <>
      <PageHeader title={user.name} description={user.email} back={{ href: "/", label: "Home" }} />
      <Stack>
        {requiring && !user.twoStepSecret && (
          <Notice tone="warn">{requiring.name} requires two-step sign-in. Turn it on to go on working.</Notice>
        )}
        <TwoStepCard user={user} />
        <Card title="Change your password" description="This signs you out everywhere.">
          <Form action={changePasswordAction}>
            <TextField
              name="currentPassword"
              label="Current password"
              type="password"
              autoComplete="current-password"
            />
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
      </Stack>
    </>
  );
}

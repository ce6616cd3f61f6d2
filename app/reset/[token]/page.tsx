import type { Metadata } from "next";
import type { ReactNode } from "react";
import { completeResetAction } from "@/app/actions/sign-in";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { findReset } from "@/lib/access/password-resets";
import { database } from "@/lib/platform/database";
import type { RouteProps } from "@/lib/web/page-props";

export const metadata: Metadata = { title: "Choose a new password" };

export default async function ResetPage({ params }: RouteProps<"token">): Promise<ReactNode> {
  const { token } = await params;
  if (!(await findReset(database(), token, new Date())))
    return (
      <CenteredPage title="This link has been used or has expired">
        <ButtonLink href="/reset">Ask for a new one</ButtonLink>
      </CenteredPage>
    );
  return (
    <CenteredPage title="Choose a new password" description="This signs you out everywhere.">
      <Form action={completeResetAction} values={{ token }}>
        <TextField
          name="password"
          label="New password"
          type="password"
          autoComplete="new-password"
          hint="At least 10 characters."
          autoFocus
        />
        <FormActions label="Set password" isWide />
      </Form>
    </CenteredPage>
  );
}

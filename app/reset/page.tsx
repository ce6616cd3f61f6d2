import type { Metadata } from "next";
import type { ReactNode } from "react";
import { requestResetAction } from "@/app/actions/sign-in";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { hasMail } from "@/lib/platform/settings";
import { type RouteProps, textParam } from "@/lib/web/page-props";

export const metadata: Metadata = { title: "Reset your password" };

export default async function RequestResetPage({ searchParams }: RouteProps<never>): Promise<ReactNode> {
  const back = <ButtonLink href="/sign-in">Back to sign in</ButtonLink>;
  if (!hasMail())
    return (
      <CenteredPage
        title="Ask the office"
        description="This utility sends no email, so call the number on your bill for a link that sets a new password. Staff get one from whoever runs Curbstop."
      >
        {back}
      </CenteredPage>
    );
  if (textParam(await searchParams, "sent"))
    return (
      <CenteredPage
        title="Check your email"
        description="If that address has a sign-in, we have sent it a link to set a new password."
      >
        {back}
      </CenteredPage>
    );
  return (
    <CenteredPage title="Reset your password" description="We will email you a link.">
      <Form action={requestResetAction}>
        <TextField name="email" label="Email" type="email" autoComplete="username" autoFocus />
        <FormActions label="Send the link" isWide />
      </Form>
    </CenteredPage>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { signInAction } from "@/app/actions/sign-in";
import { TwoStepCodeField } from "@/components/access/two-step-code-field";
import { CenteredPage } from "@/components/shell/centered-page";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/status";
import { own } from "@/lib/core/collections";
import { database } from "@/lib/platform/database";
import { type RouteProps, textParam } from "@/lib/web/page-props";

export const metadata: Metadata = { title: "Sign in" };

const CHANGES = {
  password: "Your password was changed. Sign in with the new one.",
  "two-step-on": "Two-step sign-in is on. Sign in again.",
  "two-step-off": "Two-step sign-in is off. Sign in again.",
};

export default async function SignInPage({ searchParams }: RouteProps<never>): Promise<ReactNode> {
  const changed = own(CHANGES, textParam(await searchParams, "changed"));
  const isFirstStart = (await database().user.findFirst({ select: { id: true } })) === null;
  return (
    <CenteredPage title="Sign in" description="For customers and utility staff.">
      <Form action={signInAction}>
        {isFirstStart && (
          <Notice>Nobody has a sign-in yet. Open the one-time link that Curbstop printed when it started.</Notice>
        )}
        {changed && <Notice tone="good">{changed}</Notice>}
        <TextField name="email" label="Email" type="email" autoComplete="username" autoFocus />
        <TextField name="password" label="Password" type="password" autoComplete="current-password" />
        <TwoStepCodeField />
        <FormActions label="Sign in" isWide />
      </Form>
      <p className="mt-4 flex flex-wrap justify-between gap-2 *:py-1">
        <Link href="/enroll" className="link">
          Sign up with your bill
        </Link>
        <Link href="/reset" className="link">
          Forgot your password?
        </Link>
      </p>
    </CenteredPage>
  );
}

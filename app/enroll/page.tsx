import type { Metadata } from "next";
import type { ReactNode } from "react";
import { enrollAction } from "@/app/actions/sign-in";
import { CodeFields } from "@/components/access/code-fields";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Link } from "@/components/ui/link";
import { type RouteProps, textParam } from "@/lib/web/page-props";

export const metadata: Metadata = { title: "See your bills online" };

export default async function EnrollPage({ searchParams }: RouteProps<never>): Promise<ReactNode> {
  if (textParam(await searchParams, "sent"))
    return (
      <CenteredPage
        title="Check your email"
        description="We have sent you a link to finish signing up. It can take a few minutes, and may be among your junk mail."
      >
        <ButtonLink href="/sign-in">Sign in</ButtonLink>
      </CenteredPage>
    );
  return (
    <CenteredPage title="See your bills online" description="Have a recent bill at hand.">
      <Form action={enrollAction}>
        <CodeFields />
        <TextField
          name="email"
          label="Email"
          type="email"
          autoComplete="email"
          hint="You will sign in with this address."
        />
        <FormActions label="Continue" isWide />
      </Form>
      <p className="mt-4 text-center">
        <Link href="/sign-in" className="link">
          I already have a sign-in
        </Link>
      </p>
    </CenteredPage>
  );
}

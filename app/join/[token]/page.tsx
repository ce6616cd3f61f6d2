import type { Metadata } from "next";
import type { ReactNode } from "react";
import { acceptInvitationAction } from "@/app/actions/sign-in";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { findInvitation } from "@/lib/access/invitations";
import { database } from "@/lib/platform/database";
import { hasMail } from "@/lib/platform/settings";
import type { RouteProps } from "@/lib/web/page-props";

export const metadata: Metadata = { title: "Create your sign-in" };

export default async function JoinPage({ params }: RouteProps<"token">): Promise<ReactNode> {
  const { token } = await params;
  const invitation = await findInvitation(database(), token, new Date());
  if (!invitation) {
    return (
      <CenteredPage
        title="This link has been used or has expired"
        description="If you already made your sign-in, use it. Otherwise ask the office for a new link."
      >
        <ButtonLink href="/sign-in">Sign in</ButtonLink>
      </CenteredPage>
    );
  }

  const { utility, email, role } = invitation;
  // A link that was not mailed shows nothing of the address, which anyone with a bill could have typed.
  const isUnproven = invitation.accountId !== null && !hasMail();
  const hasSignIn = email !== null && !isUnproven && (await database().user.count({ where: { email } })) > 0;
  const purpose = role
    ? `You are invited to the staff as ${role === "manager" || role === "clerk" ? "a" : "an"} ${role}.`
    : "See your balance and statements online.";
  return (
    <CenteredPage
      title={utility?.name ?? "Create the first administrator"}
      description={utility ? purpose : "This person sets up the utility and invites everyone else."}
    >
      <Form action={acceptInvitationAction} values={{ token }}>
        {!hasSignIn && <TextField name="name" label="Your name" autoComplete="name" autoFocus />}
        <TextField
          name="email"
          label="Email"
          type="email"
          autoComplete="username"
          defaultValue={email ?? ""}
          readOnly={email !== null}
        />
        <TextField
          name="password"
          label="Password"
          type="password"
          autoComplete={hasSignIn ? "current-password" : "new-password"}
          hint={
            hasSignIn
              ? "You already have a sign-in. Enter its password."
              : `At least 10 characters.${isUnproven ? " If you already have a sign-in, enter its password." : ""}`
          }
        />
        <FormActions label={hasSignIn ? "Accept" : "Create sign-in"} isWide />
      </Form>
    </CenteredPage>
  );
}

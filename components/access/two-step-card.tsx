import type { ReactNode } from "react";
import { renderSVG } from "uqr";
import { turnOffTwoStepAction, turnOnTwoStepAction } from "@/app/actions/sign-in";
import { FormDialog } from "@/components/ui/dialog";
import { FieldRow, TextField } from "@/components/ui/fields";
import { Card } from "@/components/ui/page";
import { proposeTwoStep } from "@/lib/access/two-step";
import type { User } from "@/lib/platform/database";

const PASSWORD_FIELD = (
  <TextField name="password" label="Your password" type="password" autoComplete="current-password" />
);

export function TwoStepCard({ user }: { user: User }): ReactNode {
  const { secret, uri, sealed } = proposeTwoStep(user);
  const setUp = (
    <FormDialog
      trigger={user.twoStepSecret ? "Move to another phone" : "Turn on"}
      look={user.twoStepSecret ? "secondary" : "primary"}
      title="Set up two-step sign-in"
      description="Scan this with an authenticator app. You will then sign in again."
      action={turnOnTwoStepAction}
      values={{ sealed }}
      submit="Turn on"
    >
      {/* eslint-disable-next-line @next/next/no-img-element -- it is drawn here, and has nothing to optimize */}
      <img
        src={`data:image/svg+xml,${encodeURIComponent(renderSVG(uri, { border: 2 }))}`}
        alt="A QR code that holds the key below"
        className="size-44 self-center"
      />
      <TextField name="key" label="Or type this key" readOnly value={secret.replace(/.{4}(?!$)/g, "$& ")} />
      <FieldRow>
        <TextField name="code" label="Code from your app" inputMode="numeric" autoComplete="one-time-code" autoFocus />
        {PASSWORD_FIELD}
      </FieldRow>
    </FormDialog>
  );
  return (
    <Card
      title="Two-step sign-in"
      description={
        user.twoStepSecret
          ? "On. Signing in takes a code from your phone too."
          : "Off. With it on, a stolen password is not enough."
      }
    >
      <p className="mb-3 text-muted">
        If you lose the phone, another administrator or whoever runs Curbstop&apos;s computer can turn it off.
      </p>
      <div className="flex flex-wrap gap-2">
        {setUp}
        {user.twoStepSecret && (
          <FormDialog
            trigger="Turn off"
            title="Turn off two-step sign-in"
            action={turnOffTwoStepAction}
            submit="Turn off"
          >
            {PASSWORD_FIELD}
          </FormDialog>
        )}
      </div>
    </Card>
  );
}

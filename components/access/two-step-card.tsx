import type { ReactNode } from "react";
import { renderSVG } from "uqr";
import { turnOffTwoStepAction, turnOnTwoStepAction } from "@/app/actions/sign-in";
import { FormDialog } from "@/components/ui/dialog";
import { FieldRow, TextField } from "@/components/ui/fields";
import { Card } from "@/components/ui/page";
import { formatCode } from "@/lib/access/enrollment";
import { RECOVERY_CODES, proposeTwoStep } from "@/lib/access/two-step";
import { countOf } from "@/lib/core/words";
import type { User } from "@/lib/platform/database";

const PASSWORD_FIELD = (
  <TextField name="password" label="Your password" type="password" autoComplete="current-password" />
);

export function TwoStepCard({ user }: { user: User }): ReactNode {
  const { secret, uri, recoveryCodes, sealed } = proposeTwoStep(user);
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
        className="size-40 self-center"
      />
      <TextField name="key" label="Or type this key" readOnly value={secret.replace(/.{4}(?!$)/g, "$& ")} />
      <section aria-label="Recovery codes" className="rounded-md bg-canvas p-3">
        <h3 className="font-semibold">Recovery codes</h3>
        <p className="text-muted">
          Write these down now, and keep them apart from the phone. Each signs you in once without it.
        </p>
        <ul className="mt-2 grid grid-cols-2 gap-x-3 whitespace-nowrap tabular-nums sm:grid-cols-3">
          {recoveryCodes.map((code) => (
            <li key={code}>{formatCode(code)}</li>
          ))}
        </ul>
      </section>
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
        {user.twoStepSecret &&
          `You have ${countOf(RECOVERY_CODES - user.recoveryUsed.length, "recovery code")} left. Moving to another phone gives you new ones. `}
        If you lose both the phone and your recovery codes, another administrator or whoever runs Curbstop&apos;s
        computer can turn it off.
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

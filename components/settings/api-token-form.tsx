"use client";

import { type ReactNode, useState } from "react";
import { createApiTokenAction } from "@/app/actions/api-tokens";
import { DialogForm } from "@/components/ui/dialog";
import { Checkbox, TextField } from "@/components/ui/fields";

/** Makes a token, then shows it in the form's place. */
export function ApiTokenForm(): ReactNode {
  const [token, setToken] = useState<string>();
  if (token)
    return (
      <TextField
        name="token"
        label="Token"
        readOnly
        autoFocus
        value={token}
        onFocus={({ target }) => target.select()}
        hint="Copy it now: it is not shown again. Whoever has it can read every account."
      />
    );
  return (
    <DialogForm action={createApiTokenAction} submit="Make the token" onSaved={setToken}>
      <TextField name="name" label="Name" hint="The system that will use it. The audit trail shows this name." />
      <Checkbox name="canWrite" label="It may post readings and payments" />
    </DialogForm>
  );
}

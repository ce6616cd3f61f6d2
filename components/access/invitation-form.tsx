"use client";

import { type ReactNode, useState } from "react";
import { DialogForm } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import type { Action } from "@/lib/web/action-result";

interface InvitationFormProps {
  action: Action<string>;
  values?: Record<string, string>;
  label?: string;
  validFor: string;
  isMailed?: boolean;
  children?: ReactNode;
}

/** Makes a one-time link, then shows it in the form's place. */
export function InvitationForm({
  action,
  values,
  label = "Invitation link",
  validFor,
  isMailed,
  children,
}: InvitationFormProps): ReactNode {
  const [path, setPath] = useState<string>();
  if (!path)
    return (
      <DialogForm action={action} values={values} submit="Make the link" onSaved={setPath}>
        {children}
      </DialogForm>
    );
  return (
    <TextField
      name="link"
      label={label}
      readOnly
      autoFocus
      value={window.location.origin + path}
      onFocus={({ target }) => target.select()}
      hint={`${isMailed ? "It has been emailed to them, and" : "Copy it now and send it to them: it"} is not shown again. It works once, within ${validFor}, and they choose their own password.`}
    />
  );
}

import type { ReactNode } from "react";
import type { Action } from "@/lib/web/action-result";
import { FormDialog } from "./dialog";

export function DeleteDialog({
  what,
  advice,
  action,
  id,
}: {
  what: string;
  advice: string;
  action: Action;
  id: string;
}): ReactNode {
  return (
    <FormDialog
      trigger="Delete"
      look="quiet"
      title={`Delete this ${what}?`}
      description={advice}
      action={action}
      values={{ id }}
      submit={`Delete ${what}`}
      submitLook="danger"
    />
  );
}

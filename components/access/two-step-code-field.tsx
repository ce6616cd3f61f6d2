"use client";

import { type ReactNode, useState } from "react";
import { TextField } from "@/components/ui/fields";
import { useFieldError } from "@/components/ui/form-state";
import { CODE_WANTED } from "@/lib/web/action-result";

/** Appears once the server asks for it, and then stays. */
export function TwoStepCodeField(): ReactNode {
  const error = useFieldError("code");
  const [isAsked, setIsAsked] = useState(false);
  if (error !== undefined && !isAsked) setIsAsked(true);
  return (
    <div hidden={!isAsked}>
      <TextField
        key={String(isAsked)}
        autoFocus={isAsked}
        hint={CODE_WANTED}
        error={error === CODE_WANTED ? "" : error}
        name="code"
        label="Code from your app"
        inputMode="numeric"
        autoComplete="one-time-code"
      />
    </div>
  );
}

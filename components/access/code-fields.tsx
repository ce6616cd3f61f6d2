import type { ReactNode } from "react";
import { TextField } from "@/components/ui/fields";

export function CodeFields(): ReactNode {
  return (
    <>
      <TextField name="number" label="Account number" />
      <TextField
        name="code"
        label="Sign-up code"
        autoCapitalize="characters"
        spellCheck={false}
        hint="At the top right of your bill. If it is not there, ask the office."
      />
    </>
  );
}

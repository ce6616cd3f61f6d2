import type { ReactNode } from "react";
import { FieldRow, SelectField, TextField } from "@/components/ui/fields";
import { METHOD_NAMES } from "@/lib/payments/methods";

export function TenderFields(): ReactNode {
  return (
    <FieldRow>
      <SelectField name="method" label="Method" options={METHOD_NAMES} />
      <TextField name="reference" label="Reference (optional)" hint="Such as the check number. Never a card number." />
    </FieldRow>
  );
}

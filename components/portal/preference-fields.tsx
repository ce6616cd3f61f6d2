import type { ReactNode } from "react";
import { Checkbox, TextField } from "@/components/ui/fields";
import type { Account, Customer } from "@/lib/platform/database";
import { PREFERENCE_NAMES } from "@/lib/portal/preferences";

export function PreferenceFields({ account }: { account: Account & { customer: Customer } }): ReactNode {
  return (
    <>
      <TextField
        name="email"
        label="Send email to"
        type="email"
        autoComplete="email"
        defaultValue={account.customer.email}
        hint="If the address refuses our mail, bills go back to paper."
      />
      <div className="flex flex-col gap-2 [&_label]:font-normal">
        {(Object.keys(PREFERENCE_NAMES) as (keyof typeof PREFERENCE_NAMES)[]).map((name) => (
          <Checkbox key={name} name={name} label={PREFERENCE_NAMES[name]} defaultChecked={account[name]} />
        ))}
      </div>
    </>
  );
}

"use client";

import { type ReactNode, useState } from "react";
import { recordPaymentAction } from "@/app/actions/money";
import { DialogForm } from "@/components/ui/dialog";
import { DateField, FieldRow, NumberField, SelectField, TextField } from "@/components/ui/fields";
import { type CalendarDate, typedDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { formatMoney } from "@/lib/core/money";
import { METHOD_NAMES } from "@/lib/payments/methods";

export function PaymentForm({
  accountId,
  balance,
  today,
}: {
  accountId: string;
  balance: string;
  today: CalendarDate;
}): ReactNode {
  const [typed, setTyped] = useState(decimal(balance).gt(0) ? balance : "");
  const amount = field.money.safeParse(typed).data;
  const left = amount && decimal(balance).minus(amount);
  const outcome =
    left &&
    (left.isZero()
      ? "Pays the account in full."
      : left.gt(0)
        ? `Leaves ${formatMoney(left)} owing.`
        : `Leaves a credit of ${formatMoney(left.neg())}.`);
  return (
    <DialogForm
      action={recordPaymentAction}
      values={{ accountId }}
      submit={amount ? `Record ${formatMoney(amount)}` : "Record payment"}
    >
      <FieldRow>
        <NumberField
          name="amount"
          label="Amount"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          hint={outcome}
        />
        <DateField name="receivedOn" label="Date received" defaultValue={typedDate(today)} />
      </FieldRow>
      <FieldRow>
        <SelectField name="method" label="Method" options={METHOD_NAMES} />
        <TextField
          name="reference"
          label="Reference (optional)"
          hint="Such as the check number. Never a card number."
        />
      </FieldRow>
    </DialogForm>
  );
}

"use client";

import { type ReactNode, useState } from "react";
import { recordPaymentAction } from "@/app/actions/payments";
import { DialogForm } from "@/components/ui/dialog";
import { Checkbox, DateField, FieldRow, NumberField } from "@/components/ui/fields";
import { type CalendarDate, typedDate } from "@/lib/core/dates";
import { type Decimal, decimal } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { formatMoney } from "@/lib/core/money";
import { TenderFields } from "./tender-fields";
import { usePayoff } from "./use-payoff";

interface PaymentFormProps {
  accountId: string;
  /** Today's payoff, which is offered as the amount. */
  owed: string;
  openCharges: { id: string; label: string; openAmount: string }[];
  today: CalendarDate;
}

function outcomeOf(left: Decimal): string {
  return left.isZero()
    ? "Pays all that was owed that day."
    : left.gt(0)
      ? `Leaves ${formatMoney(left)} owing that day.`
      : `${formatMoney(left.neg())} more than was owed that day.`;
}

export function PaymentForm({ accountId, owed, openCharges, today }: PaymentFormProps): ReactNode {
  const [typed, setTyped] = useState(decimal(owed).gt(0) ? owed : "");
  const [receivedOn, setReceivedOn] = useState(typedDate(today));
  const { payoff } = usePayoff(accountId, receivedOn);
  const amount = field.money.safeParse(typed).data;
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
          hint={amount && payoff && outcomeOf(decimal(payoff.total).minus(amount))}
        />
        <DateField
          name="receivedOn"
          label="Date received"
          value={receivedOn}
          onChange={({ target }) => setReceivedOn(target.value)}
          hint="Penalties and interest go by this day."
        />
      </FieldRow>
      <TenderFields />
      {openCharges.length > 1 && (
        <details>
          <summary className="cursor-pointer py-1 link">Direct it to certain charges</summary>
          <p className="mb-1 text-xs text-muted">
            Ticked charges are paid first. Anything left follows the usual order.
          </p>
          {openCharges.map(({ id, label, openAmount }) => (
            <Checkbox key={id} name={`first.${id}`} label={`${label}: ${formatMoney(openAmount)}`} />
          ))}
        </details>
      )}
    </DialogForm>
  );
}

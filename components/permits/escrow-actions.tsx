import type { ReactNode } from "react";
import {
  drawOnEscrowAction,
  extendEscrowAction,
  forfeitEscrowAction,
  releaseEscrowAction,
  requestTopUpAction,
} from "@/app/actions/escrows";
import { FormDialog } from "@/components/ui/dialog";
import { FieldRow, NumberField, TextField } from "@/components/ui/fields";
import { formatDate } from "@/lib/core/dates";
import { decimal, formatNumber } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import type { EscrowStanding } from "@/lib/permits/escrow-standing";
import type { Staff } from "@/lib/web/session";

export function EscrowActions({
  staff,
  escrow,
  lastPayee,
}: {
  staff: Staff;
  escrow: EscrowStanding;
  lastPayee?: string;
}): ReactNode {
  const { id, closedOn, deadline, held } = escrow;
  if (closedOn || !staff.may("take-payments")) return null;
  const values = { id };
  const hasMoney = decimal(held).gt(0);
  return (
    <>
      {deadline && (
        <FormDialog
          trigger="Extend"
          title="Extend the deadline"
          description={`It is now ${formatDate(deadline)}.`}
          action={extendEscrowAction}
          values={values}
          submit="Preview"
        />
      )}
      {deadline && deadline < staff.today && staff.may("approve") && (
        <FormDialog
          trigger="Forfeit"
          title="Forfeit this deposit"
          description="The utility keeps what is held, as revenue."
          action={forfeitEscrowAction}
          values={values}
          submit="Preview"
        />
      )}
      {staff.may("approve") && (
        <FormDialog
          trigger={hasMoney ? "Release" : "Close"}
          title={hasMoney ? "Release to the applicant" : "Close this escrow"}
          description={
            hasMoney
              ? "This records the refund; you write the check. Releasing all of it closes the escrow."
              : "Anything asked for and not paid is canceled."
          }
          action={releaseEscrowAction}
          values={values}
          submit="Preview"
        >
          {hasMoney && (
            <FieldRow>
              <NumberField name="amount" label="Amount" defaultValue={formatNumber(held, 2, 2)} />
              <TextField name="reference" label="Check number (optional)" />
            </FieldRow>
          )}
        </FormDialog>
      )}
      <FormDialog
        trigger="Request top-up"
        title="Request a top-up"
        description="The applicant gets an invoice. It can be drawn on once it is paid."
        action={requestTopUpAction}
        values={values}
        submit="Preview"
      >
        <NumberField
          name="amount"
          label="Amount"
          defaultValue={decimal(escrow.drawn).gt(0) ? formatNumber(escrow.drawn, 2, 2) : ""}
        />
        <TextField name="note" label="Why" hint="Prints on the invoice." />
      </FormDialog>
      <FormDialog
        trigger="Draw"
        look="primary"
        title="Pay an invoice from this escrow"
        description={`It holds ${formatMoney(held)}. This records the payment; you write the check.`}
        action={drawOnEscrowAction}
        values={values}
        submit="Preview"
      >
        <TextField name="payee" label="Paid to" defaultValue={lastPayee} hint="Such as the engineer." />
        <FieldRow>
          <TextField name="reference" label="Their invoice number" />
          <NumberField name="amount" label="Amount" />
        </FieldRow>
        <TextField name="note" label="For (optional)" hint="Prints on the statement." />
      </FormDialog>
    </>
  );
}

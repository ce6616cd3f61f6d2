import type { ReactNode } from "react";
import { refundAction, releaseDepositAction, takeDepositAction } from "@/app/actions/payments";
import { FormDialog } from "@/components/ui/dialog";
import {
  Checkbox,
  DateField,
  FieldRow,
  NumberField,
  type Options,
  SelectField,
  TextField,
} from "@/components/ui/fields";
import { type CalendarDate, typedDate } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import type { DepositHeld } from "@/lib/payments/deposits";
import { TenderFields } from "./tender-fields";

export function RefundDialog({ accountId, credit }: { accountId: string; credit: string }): ReactNode {
  return (
    <FormDialog
      trigger="Refund"
      look="quiet"
      title="Refund the credit"
      description={`The account has a credit of ${formatMoney(credit)}. This records the refund; you write the check.`}
      action={refundAction}
      values={{ accountId }}
      submit="Preview"
    >
      <FieldRow>
        <NumberField name="amount" label="Amount" defaultValue={credit} />
        <TextField name="reference" label="Check number (optional)" />
      </FieldRow>
    </FormDialog>
  );
}

export function TakeDepositDialog({
  accountId,
  funds,
  today,
}: {
  accountId: string;
  funds: Options;
  today: CalendarDate;
}): ReactNode {
  return (
    <FormDialog
      trigger="Take deposit"
      look="quiet"
      title="Take a security deposit"
      description="It stays the customer's money, and pays no bill until you release it."
      action={takeDepositAction}
      values={{ accountId }}
      submit="Preview"
    >
      <FieldRow>
        <NumberField name="amount" label="Amount" />
        <DateField name="receivedOn" label="Date received" defaultValue={typedDate(today)} />
        <SelectField name="fundId" label="Held in fund" options={funds} />
      </FieldRow>
      <TenderFields />
    </FormDialog>
  );
}

export function ReleaseDepositDialog({
  accountId,
  deposits,
}: {
  accountId: string;
  deposits: DepositHeld[];
}): ReactNode {
  return (
    <FormDialog
      trigger="Release deposit"
      look="quiet"
      title="Release the deposit"
      description="It first pays whatever the account owes."
      action={releaseDepositAction}
      values={{ accountId }}
      submit="Preview"
    >
      <FieldRow>
        <NumberField name="amount" label="Amount" defaultValue={deposits[0]?.amount} />
        <SelectField
          name="fundId"
          label="Held in fund"
          options={deposits.map(({ fundId, fund, amount }) => [fundId, `${fund} (${formatMoney(amount)})`])}
        />
      </FieldRow>
      <Checkbox name="refundsRest" label="Refund the rest, instead of keeping it as credit" />
      <TextField name="reference" label="Refund check number (optional)" />
    </FormDialog>
  );
}

import type { ReactNode } from "react";
import { saveBatchAction } from "@/app/actions/payments";
import { FormDialog } from "@/components/ui/dialog";
import { DateField, FieldRow, NumberField } from "@/components/ui/fields";
import { type CalendarDate, typedDate } from "@/lib/core/dates";
import type { PaymentBatch } from "@/lib/platform/database";

export function BatchDialog({ today, batch }: { today: CalendarDate; batch?: PaymentBatch }): ReactNode {
  const title = batch ? "Edit deposit" : "New batch";
  return (
    <FormDialog
      trigger={title}
      look={batch ? "secondary" : "primary"}
      title={title}
      description="Add up the checks and cash first. The batch posts only when it agrees."
      action={saveBatchAction}
      values={{ id: batch?.id }}
      submit={batch ? "Save" : "Start keying"}
    >
      <FieldRow>
        <NumberField name="depositTotal" label="Deposit total" defaultValue={batch?.depositTotal.toFixed(2)} />
        <DateField name="receivedOn" label="Date received" defaultValue={typedDate(batch?.receivedOn ?? today)} />
      </FieldRow>
    </FormDialog>
  );
}

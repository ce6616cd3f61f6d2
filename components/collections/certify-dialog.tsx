import type { ReactNode } from "react";
import { certifyAction } from "@/app/actions/collections";
import { FormDialog } from "@/components/ui/dialog";
import { DateField, FieldRow, NumberField, SelectField, TextArea, TextField } from "@/components/ui/fields";
import { addDays, typedDate } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import { type RateBook, feeUsedFor } from "@/lib/rating/rate-book";
import type { Staff } from "@/lib/web/session";

export function CertifyDialog({
  staff,
  accountId,
  book,
}: {
  staff: Staff;
  accountId: string;
  book: RateBook;
}): ReactNode {
  const fee = book.fees[feeUsedFor(book, "certification") ?? ""];
  return (
    <FormDialog
      trigger="Certify"
      title="Certify what the property owes"
      description="A numbered PDF for a sale or refinancing. It covers every account at the property."
      action={certifyAction}
      values={{ accountId }}
      submit="Preview"
    >
      <TextField name="requester" label="Requested by" hint="Such as a title company." />
      <TextArea name="requesterAddress" label="Their address (optional)" rows={2} />
      <FieldRow>
        <TextField name="reference" label="Their file number (optional)" />
        <DateField
          name="goodThrough"
          label="Good through"
          defaultValue={typedDate(addDays(staff.today, 30))}
          hint="Usually the closing date."
        />
      </FieldRow>
      {fee && (
        <FieldRow>
          <SelectField
            name="feePayer"
            label="Charge the fee to"
            options={{ account: "This account", requester: "The requester" }}
          />
          <NumberField
            name="fee"
            label="Fee (optional)"
            hint={`Blank charges the rate book's.${fee.never_above ? ` Never above ${formatMoney(fee.never_above)}.` : ""}`}
          />
        </FieldRow>
      )}
    </FormDialog>
  );
}

import type { ReactNode } from "react";
import { addNoteAction, updateAccountAction } from "@/app/actions/accounts";
import { PaymentForm } from "@/components/payments/payment-form";
import { Dialog, FormDialog } from "@/components/ui/dialog";
import { DateField, FieldRow, TextArea, TextField } from "@/components/ui/fields";
import type { AccountFile } from "@/lib/accounts/account-file";
import { typedDate } from "@/lib/core/dates";
import { cents, formatMoney } from "@/lib/core/money";
import { currentRateBook } from "@/lib/utilities/rate-books";
import type { Staff } from "@/lib/web/session";
import { FeeForm } from "./fee-form";
import { ClassField } from "./record-fields";

function EditAccountDialog({ account }: { account: AccountFile }): ReactNode {
  return (
    <FormDialog
      trigger="Edit or close"
      title="Edit or close this account"
      action={updateAccountAction}
      values={{ id: account.id }}
      submit="Save"
    >
      <FieldRow>
        <TextField name="number" label="Account number" defaultValue={account.number} />
        <ClassField defaultValue={account.class} />
      </FieldRow>
      <FieldRow>
        <DateField name="openedOn" label="Opened on" defaultValue={typedDate(account.openedOn)} />
        <DateField
          name="closedOn"
          label="Moved out on (optional)"
          defaultValue={typedDate(account.closedOn)}
          hint="Ends its services that day. The next run makes the final bill."
        />
      </FieldRow>
    </FormDialog>
  );
}

export function NoteDialog({ accountId }: { accountId: string }): ReactNode {
  return (
    <FormDialog
      trigger="Add note"
      look="quiet"
      title="Add a note"
      description="Staff can read it. The customer cannot."
      action={addNoteAction}
      values={{ accountId }}
      submit="Add note"
    >
      <TextArea name="text" label="Note" rows={4} />
    </FormDialog>
  );
}

export async function AccountActions({ staff, account }: { staff: Staff; account: AccountFile }): Promise<ReactNode> {
  if (!staff.may("edit-accounts")) return null;
  const { book, source } = await currentRateBook(staff);
  const feeForm = { accountId: account.id, rateBookSource: source, today: staff.today };
  const codes = Object.keys(book.fees);
  const certification = codes.filter((code) => book.fees[code]?.used_for === "certification");
  const standing = `${account.customer.name}, account ${account.number}. The balance is ${formatMoney(account.balance)}.`;
  return (
    <>
      <EditAccountDialog account={account} />
      {certification.length > 0 && (
        <Dialog trigger="Certify balance" title="Certify the balance" description={standing}>
          <FeeForm {...feeForm} codes={certification} />
        </Dialog>
      )}
      {codes.length > 0 && (
        <Dialog
          trigger="Add fee"
          title="Add a fee"
          description="It joins the balance now, and shows on the next statement."
        >
          <FeeForm {...feeForm} codes={codes} />
        </Dialog>
      )}
      <Dialog trigger="Take payment" look="primary" title="Take a payment" description={standing}>
        <PaymentForm accountId={account.id} balance={cents(account.balance)} today={staff.today} />
      </Dialog>
    </>
  );
}

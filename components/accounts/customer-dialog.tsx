import type { ReactNode } from "react";
import { saveCustomerAction } from "@/app/actions/accounts";
import { FormDialog } from "@/components/ui/dialog";
import type { Customer } from "@/lib/platform/database";
import { CustomerFields } from "./record-fields";

export function CustomerDialog({ customer }: { customer?: Customer }): ReactNode {
  const title = customer ? "Edit customer" : "New customer";
  return (
    <FormDialog
      trigger={customer ? "Edit" : title}
      triggerLabel={title}
      look={customer ? "quiet" : "secondary"}
      title={title}
      action={saveCustomerAction}
      values={{ id: customer?.id }}
      submit="Save"
    >
      <CustomerFields customer={customer} />
    </FormDialog>
  );
}

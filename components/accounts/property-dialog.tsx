import type { ReactNode } from "react";
import { savePropertyAction } from "@/app/actions/accounts";
import { Picker } from "@/components/search/picker";
import { FormDialog } from "@/components/ui/dialog";
import type { Customer, Property } from "@/lib/platform/database";
import { PropertyFields } from "./record-fields";

export function PropertyDialog({ property }: { property?: Property & { owner: Customer | null } }): ReactNode {
  const title = property ? "Edit property" : "New property";
  const owner = property?.owner && { id: property.owner.id, title: property.owner.name, detail: "" };
  return (
    <FormDialog
      trigger={property ? "Edit" : title}
      triggerLabel={title}
      look={property ? "quiet" : "secondary"}
      title={title}
      action={savePropertyAction}
      values={{ id: property?.id }}
      submit="Save"
    >
      <PropertyFields property={property} />
      <Picker
        kind="customer"
        name="ownerId"
        label="Owner (optional)"
        initial={owner}
        hint="Only if the owner is not the account's customer. Add them as a customer first."
      />
    </FormDialog>
  );
}

import type { ReactNode } from "react";
import { Picker } from "@/components/search/picker";
import { FieldRow, NumberField, TextField } from "@/components/ui/fields";
import type { ApplicationFile } from "@/lib/permits/applications";

export function ApplicationFields({ application }: { application?: ApplicationFile }): ReactNode {
  const property = application?.property;
  return (
    <>
      <FieldRow>
        <TextField
          name="name"
          label="The work"
          defaultValue={application?.name}
          hint="Such as New lateral, or a development's name."
        />
        <NumberField
          name="edus"
          label="EDUs"
          defaultValue={application?.edus.toFixed() ?? "1"}
          hint="Offered wherever a fee goes by EDUs."
        />
      </FieldRow>
      <Picker
        kind="property"
        name="propertyId"
        label="Property (optional)"
        initial={property && { id: property.id, title: property.street, detail: property.city }}
      />
      <TextField
        name="site"
        label="Where (optional)"
        defaultValue={application?.site}
        hint="For land that is not a property here yet."
      />
    </>
  );
}

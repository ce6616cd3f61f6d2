import type { ComponentProps, ReactNode } from "react";
import { FieldRow, SelectField, TextArea, TextField } from "@/components/ui/fields";
import { CUSTOMER_CLASSES } from "@/lib/accounts/vocabulary";
import { capitalize } from "@/lib/core/words";
import type { Customer, Property } from "@/lib/platform/database";

// Fields that both a record's own dialog and the new-account form use. There, names carry a prefix.

export function CustomerFields({ prefix = "", customer }: { prefix?: string; customer?: Customer }): ReactNode {
  return (
    <>
      <TextField name={`${prefix}name`} label="Name" defaultValue={customer?.name} />
      <FieldRow>
        <TextField name={`${prefix}phone`} label="Phone (optional)" type="tel" defaultValue={customer?.phone} />
        <TextField name={`${prefix}email`} label="Email (optional)" type="email" defaultValue={customer?.email} />
      </FieldRow>
      <TextArea
        name={`${prefix}mailingAddress`}
        label="Mailing address (optional)"
        rows={2}
        defaultValue={customer?.mailingAddress}
        hint="Leave it blank to mail bills to the property."
      />
    </>
  );
}

export function PropertyFields({
  prefix = "",
  property,
}: {
  prefix?: string;
  property?: Partial<Property> | null;
}): ReactNode {
  return (
    <>
      <TextField name={`${prefix}street`} label="Street address" defaultValue={property?.street} />
      <FieldRow>
        <TextField name={`${prefix}city`} label="City" defaultValue={property?.city} />
        <TextField name={`${prefix}state`} label="State" defaultValue={property?.state} />
        <TextField name={`${prefix}zip`} label="ZIP code" inputMode="numeric" defaultValue={property?.zip} />
      </FieldRow>
      <FieldRow>
        <TextField name={`${prefix}parcel`} label="Parcel (optional)" defaultValue={property?.parcel} />
        <TextField name={`${prefix}district`} label="District (optional)" defaultValue={property?.district} />
      </FieldRow>
    </>
  );
}

export function ClassField(props: ComponentProps<"select">): ReactNode {
  return (
    <SelectField
      {...props}
      name="class"
      label="Class"
      options={CUSTOMER_CLASSES.map((each) => [each, capitalize(each)])}
    />
  );
}

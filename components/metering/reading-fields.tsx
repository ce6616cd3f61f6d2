"use client";

import { type ReactNode, useState } from "react";
import { DateField, FieldRow, NumberField, SelectField } from "@/components/ui/fields";
import { type CalendarDate, formatDate } from "@/lib/core/dates";
import { READING_KIND_NAMES } from "@/lib/metering/vocabulary";

export interface ReadingSlot {
  closesOn: CalendarDate;
  value: string;
  readOn: string;
  kind: string;
}

export function ReadingFields({
  slots,
  initial,
}: {
  slots: ReadingSlot[];
  initial: CalendarDate | undefined;
}): ReactNode {
  const [closesOn, setClosesOn] = useState(initial);
  const slot = slots.find((each) => each.closesOn === closesOn);
  return (
    <>
      <SelectField
        name="closesOn"
        label="For usage through"
        value={closesOn}
        onChange={(event) => setClosesOn(event.target.value)}
        options={[
          ...slots.map((each) => [each.closesOn, `${formatDate(each.closesOn)} (${each.value || "not read"})`]),
          ["", "The date read, such as a move-out day"],
        ]}
      />
      <FieldRow key={closesOn}>
        <NumberField
          name="value"
          label="Reading"
          defaultValue={slot?.value}
          hint={slot?.value && "Clear it to withdraw the reading."}
        />
        <DateField name="readOn" label="Date read" defaultValue={slot?.readOn} />
        <SelectField name="kind" label="Kind" defaultValue={slot?.kind} options={READING_KIND_NAMES} />
      </FieldRow>
    </>
  );
}

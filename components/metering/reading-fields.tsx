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
  const [chosenKind, setChosenKind] = useState<string | null>(null);
  const slot = slots.find((each) => each.closesOn === closesOn);
  return (
    <>
      <SelectField
        name="closesOn"
        label="For usage through"
        value={closesOn}
        onChange={(event) => {
          setClosesOn(event.target.value);
          setChosenKind(null);
        }}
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
          // What is typed over an estimate is nearly always the real reading.
          onChange={() => slot?.kind === "estimated" && setChosenKind((kind) => kind ?? "actual")}
          hint={slot?.value && "Clear it to withdraw the reading."}
        />
        <DateField name="readOn" label="Date read" defaultValue={slot?.readOn} />
        <SelectField
          name="kind"
          label="Kind"
          value={chosenKind ?? slot?.kind ?? "actual"}
          onChange={({ target }) => setChosenKind(target.value)}
          options={READING_KIND_NAMES}
        />
      </FieldRow>
    </>
  );
}

"use client";

import { type ReactNode, useState } from "react";
import { FieldRow, SelectField } from "@/components/ui/fields";
import { FREQUENCY_NAMES } from "@/lib/core/calendar";
import { TIME_ZONES } from "@/lib/utilities/time-zones";

export function NewUtilityFields({ rateBooks }: { rateBooks: Record<string, string> }): ReactNode {
  const [rateBook, setRateBook] = useState("");
  return (
    <FieldRow>
      <SelectField
        name="rateBook"
        label="Rate book"
        options={{ "": "Start empty", ...rateBooks }}
        hint="You can change every rate afterward."
        onChange={({ target }) => setRateBook(target.value)}
      />
      {!rateBook && (
        <SelectField
          name="frequency"
          label="Bills go out"
          options={FREQUENCY_NAMES}
          defaultValue="quarterly"
          hint="You can add other cycles later."
        />
      )}
      <SelectField name="timeZone" label="Time zone" options={TIME_ZONES} />
    </FieldRow>
  );
}

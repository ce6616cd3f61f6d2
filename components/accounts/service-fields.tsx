"use client";

import { type ReactNode, useState } from "react";
import { FactFields } from "@/components/rates/fact-fields";
import { DateField, FieldRow, NumberField, SelectField } from "@/components/ui/fields";
import type { ServiceChoice } from "@/lib/accounts/service-choices";
import { type CalendarDate, later, typedDate } from "@/lib/core/dates";
import { unitName } from "@/lib/core/units";

export interface ServiceValues {
  schedule: string;
  cycleId: string;
  startsOn: string;
  endsOn: string;
  standingUsage: string;
}

/** What one schedule needs: its cycle, a standing usage, and for a new service its facts. */
export function ScheduleFields({
  choice,
  prefix = "",
  values,
}: {
  choice: ServiceChoice;
  prefix?: string;
  values?: ServiceValues;
}): ReactNode {
  return (
    <FieldRow>
      <SelectField
        name={`${prefix}cycleId`}
        label="Cycle"
        defaultValue={values?.cycleId}
        options={choice.cycles.map(({ id, name }) => [id, name])}
        hint={choice.cycles.length === 0 && "No cycle can bill this schedule. Add one under Settings."}
      />
      {choice.unit && (
        <NumberField
          name={`${prefix}standingUsage`}
          label="Standing usage"
          defaultValue={values?.standingUsage}
          hint={`Only with no meter: ${unitName(choice.unit)} a period.${values ? " To change it from now on, end this service and add another." : ""}`}
        />
      )}
      {values?.schedule !== choice.code && <FactFields facts={choice.facts} prefix={`${prefix}facts.`} isOnService />}
    </FieldRow>
  );
}

export function ServiceFields({
  choices,
  openedOn,
  values,
}: {
  choices: ServiceChoice[];
  openedOn: CalendarDate;
  values?: ServiceValues;
}): ReactNode {
  const [code, setCode] = useState(values?.schedule ?? choices[0]?.code);
  const choice = choices.find((each) => each.code === code);
  const startsOn = values?.startsOn ?? typedDate(later(openedOn, choice?.cycles[0]?.nextBilledDay));
  return (
    <>
      <SelectField
        name="schedule"
        label="Schedule"
        value={code}
        onChange={(event) => setCode(event.target.value)}
        options={choices.map((each) => [each.code, each.name])}
      />
      <FieldRow>
        <DateField key={startsOn} name="startsOn" label="First day billed" defaultValue={startsOn} />
        <DateField name="endsOn" label="Last day (optional)" defaultValue={values?.endsOn} />
      </FieldRow>
      {choice && <ScheduleFields key={code} choice={choice} values={values} />}
    </>
  );
}

"use client";

import { type ReactNode, useState } from "react";
import { openAccountAction } from "@/app/actions/accounts";
import { MeterFields } from "@/components/metering/meter-fields";
import { Picker } from "@/components/search/picker";
import { Either } from "@/components/ui/either";
import { Checkbox, DateField, FieldRow, NumberField, TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Card, Stack } from "@/components/ui/page";
import { DisabledUntilReady } from "@/components/ui/use-ready";
import type { SearchHit } from "@/lib/accounts/search";
import type { ServiceChoice } from "@/lib/accounts/service-choices";
import { type CalendarDate, typedDate } from "@/lib/core/dates";
import type { Property } from "@/lib/platform/database";
import { NewOrExisting } from "./new-or-existing";
import { ClassField, CustomerFields, PropertyFields } from "./record-fields";
import { ScheduleFields } from "./service-fields";

interface NewAccountFormProps {
  choices: ServiceChoice[];
  today: CalendarDate;
  /** The town of the last property entered, to save typing it again. */
  town: Partial<Property> | null;
  customer: SearchHit | null;
  property: SearchHit | null;
}

export function NewAccountForm({ choices, today, town, customer, property }: NewAccountFormProps): ReactNode {
  const [propertyIs, setPropertyIs] = useState(property ? "existing" : "new");
  const [codes, setCodes] = useState(choices.length === 1 ? choices.map(({ code }) => code) : []);
  const [hasMeter, setHasMeter] = useState(true);
  const [typedOpenedOn, setTypedOpenedOn] = useState<string | null>(null);
  const chosen = choices.filter(({ code }) => codes.includes(code));
  const [typedClass, setTypedClass] = useState<string | null>(null);
  // A schedule that charges by commercial units would bill a property with none next to nothing.
  const isForBusinesses = chosen.some(({ facts }) =>
    Object.values(facts).some(({ source }) => source === "commercial-units"),
  );
  const customerClass = typedClass ?? (isForBusinesses ? "commercial" : "residential");
  const isHome = customerClass === "residential";
  const meteredUnit = chosen.find(({ unit }) => unit)?.unit;
  const openedOn = typedOpenedOn ?? typedDate((chosen[0] ?? choices[0])?.cycles[0]?.nextBilledDay ?? today);

  return (
    <Form action={openAccountAction} className="max-w-3xl">
      <DisabledUntilReady>
        <Card title="Customer">
          <NewOrExisting
            noun="customer"
            startsOn={customer ? "existing" : "new"}
            fields={<CustomerFields prefix="customer." />}
            picker={<Picker kind="customer" name="customerId" label="Customer" initial={customer} />}
          />
        </Card>
        <Card title="Property">
          <Stack>
            <Either
              options={{ new: "New property", existing: "Existing property", none: "No property" }}
              value={propertyIs}
              onChange={setPropertyIs}
            />
            {propertyIs === "new" && <PropertyFields prefix="property." property={town} />}
            {propertyIs === "existing" && (
              <Picker kind="property" name="propertyId" label="Property" initial={property} />
            )}
            {propertyIs === "none" && <p className="text-muted">For a builder, title company or municipality.</p>}
          </Stack>
        </Card>
        <Card title="Services">
          <Stack>
            {choices.length === 0 && (
              <p className="text-muted">
                This utility has no rates yet. You can open the account now and add its services later.
              </p>
            )}
            {choices.map((choice) => (
              <div key={choice.code} role="group" aria-label={`${choice.name} service`} className="flex flex-col gap-2">
                <Checkbox
                  label={choice.name}
                  checked={codes.includes(choice.code)}
                  onChange={({ target }) =>
                    setCodes(target.checked ? [...codes, choice.code] : codes.filter((code) => code !== choice.code))
                  }
                />
                {codes.includes(choice.code) && (
                  <div className="pl-6">
                    <ScheduleFields choice={choice} prefix={`services.${choice.code}.`} />
                  </div>
                )}
              </div>
            ))}
          </Stack>
        </Card>
        {meteredUnit && (
          <Card title="Meter">
            <Stack>
              <Checkbox
                label="This account has a meter"
                checked={hasMeter}
                onChange={({ target }) => setHasMeter(target.checked)}
              />
              {hasMeter && <MeterFields prefix="meter." usualUnit={meteredUnit} />}
            </Stack>
          </Card>
        )}
        <Card title="Account">
          <Stack>
            <FieldRow>
              <DateField
                name="openedOn"
                label="First day billed"
                value={openedOn}
                onChange={({ target }) => setTypedOpenedOn(target.value)}
                hint="The move-in day, or where your last system's bills stop."
              />
              <ClassField value={customerClass} onChange={({ target }) => setTypedClass(target.value)} />
              <TextField name="number" label="Account number (optional)" hint="Blank takes the next number." />
            </FieldRow>
            {propertyIs === "new" && (
              <FieldRow key={String(isHome)}>
                <NumberField
                  name="units.residential"
                  label="Homes at the property"
                  defaultValue={isHome ? 1 : 0}
                  hint="Each counts as one unit and one EDU."
                />
                <NumberField name="units.commercial" label="Businesses at the property" defaultValue={isHome ? 0 : 1} />
              </FieldRow>
            )}
          </Stack>
        </Card>
      </DisabledUntilReady>
      <FormActions label="Open account" />
    </Form>
  );
}

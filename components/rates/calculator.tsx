"use client";

import { type ReactNode, useState } from "react";
import { RatedLines } from "@/components/billing/amount-table";
import { Curve } from "@/components/ui/charts";
import { FieldRow, NumberField } from "@/components/ui/fields";
import { Card, Stack } from "@/components/ui/page";
import { DisabledUntilReady } from "@/components/ui/use-ready";
import type { CalendarDate } from "@/lib/core/dates";
import { decimal, greater } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { type VolumeUnit, convertVolume, unitName } from "@/lib/core/units";
import type { FactDefinitions } from "@/lib/rating/facts";
import { findTariff, isSchedule } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { FactFields } from "./fact-fields";
import { tryQuote, typedWithin, useRateBook } from "./use-quote";

const CURVE_STEPS = 120;

const roundUsage = (gallons: string, unit: VolumeUnit): string =>
  convertVolume(decimal(gallons), "gallons", unit).toSignificantDigits(2).toFixed();

/** Values that give an answer straight away. */
function startingValues(facts: FactDefinitions, unit: VolumeUnit | undefined): Record<string, string> {
  const needed = Object.entries(facts).filter(([, fact]) => !fact.optional && !fact.default);
  const values = needed.map(([name, fact]): [string, string] => [
    name,
    fact.choices?.[0]?.value ?? (fact.type === "money" ? "1000" : fact.type === "yes-no" ? "no" : "1"),
  ]);
  return { ...Object.fromEntries(values), usage: unit ? roundUsage("12000", unit) : "" };
}

/** `on` is the day whose rates are shown. */
export function Calculator({
  rateBookSource,
  code,
  on,
}: {
  rateBookSource: string;
  code: string;
  on: CalendarDate;
}): ReactNode {
  const book = useRateBook(rateBookSource);
  const tariff = findTariff(book, code);
  const facts = factsOf(book, tariff);
  const unit = tariff.usage?.unit;
  const [initial] = useState(() => startingValues(facts, unit));
  const [typed, setTyped] = useState(initial);
  // One day stands for a whole period, which is never scaled.
  const request = { ...typed, from: on, to: on, billed_on: on };
  const quote = tryQuote(book, code, request);

  const reach =
    unit &&
    greater(
      decimal(roundUsage("60000", unit)),
      field.quantity.safeParse(typed.usage).data?.times("1.25") ?? decimal("0"),
    );
  const curve = Array.from({ length: reach && isSchedule(tariff) ? CURVE_STEPS + 1 : 0 }).flatMap((_, step) => {
    const usage = reach?.times(step).div(CURVE_STEPS).toDecimalPlaces(2).toFixed() ?? "";
    const point = tryQuote(book, code, { ...request, usage });
    return typeof point === "string" ? [] : { usage, total: point.total };
  });

  return (
    <Stack>
      <Card title="Calculator" description={isSchedule(tariff) ? "For one whole period" : undefined}>
        <Stack>
          <div
            className="has-[fieldset>:empty]:hidden"
            onChange={(event) => setTyped(typedWithin(event.currentTarget, "facts."))}
          >
            <DisabledUntilReady>
              <FieldRow>
                {unit && (
                  <NumberField
                    name="facts.usage"
                    label="Usage"
                    hint={`In ${unitName(unit)}.`}
                    defaultValue={initial.usage}
                  />
                )}
                <FactFields facts={facts} values={initial} />
              </FieldRow>
            </DisabledUntilReady>
          </div>
          <div aria-live="polite">
            {typeof quote === "string" ? (
              <p className="text-warn">{quote}</p>
            ) : (
              <RatedLines label="Calculation" rating={quote} />
            )}
          </div>
        </Stack>
      </Card>
      {unit && curve.length > 1 && (
        <Card title="Bill against usage" description={`In ${unitName(unit)}`}>
          <Curve title="Bill against usage" unit={unitName(unit)} points={curve} />
        </Card>
      )}
    </Stack>
  );
}

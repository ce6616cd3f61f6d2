"use client";

import type { ReactNode } from "react";
import { FieldRow } from "@/components/ui/fields";
import { type DataSet, asList, asSet, asText, dataAt } from "@/lib/rating/book-data";
import type { Charge } from "@/lib/rating/charges";
import type { Path } from "@/lib/rating/references";
import { USAGE } from "@/lib/rating/schema-parts";
import { DetailSetting } from "./detail-choice";
import { freeCode, useEditing, useSetting } from "./editing";
import { PriceSetting } from "./price-setting";
import { QuantitySetting, QuantityWorking } from "./quantity-setting";
import { ChoiceSetting, TextSetting, TickSetting, TicksSetting } from "./settings";
import { StepsTable } from "./steps-table";

interface KindProps {
  path: Path;
}

/** The charges that come before this one on a bill: its version's, and for a rider those of the schedules that have it. */
function earlierCharges(data: DataSet, [section, code, , version, , position]: Path): Path[] {
  const pathsIn = (versionPath: Path): Path[] =>
    asList(dataAt(data, [...versionPath, "charges"])).map((_, index) => [...versionPath, "charges", index]);
  const carriers = Object.entries(asSet(data.schedules)).filter(
    ([, schedule]) => section === "riders" && asList(asSet(schedule).riders).includes(String(code)),
  );
  return [
    ...carriers.flatMap(([each, schedule]) =>
      asList(asSet(schedule).versions).flatMap((_, index) => pathsIn(["schedules", each, "versions", index])),
    ),
    ...pathsIn([section ?? "", code ?? "", "versions", version ?? 0]).slice(0, Number(position)),
  ];
}

/** Charges are chosen by their labels. One gets its id when it is first chosen. */
function OfCharges({ path }: KindProps): ReactNode {
  const { data, set } = useEditing();
  const earlier = earlierCharges(data, path).map((place) => {
    const { id, label } = asSet(dataAt(data, place));
    return { place, label: asText(label), id: asText(id) || freeCode(asText(label), []) };
  });
  const options = [...new Map(earlier.map(({ id, label }) => [id, label]))];
  const name = (chosen: string): void =>
    earlier.filter(({ id }) => id === chosen).forEach(({ place, id }) => set([...place, "id"], id));
  return (
    <TicksSetting
      path={[...path, "of_charges"]}
      label="Of these charges"
      hint="With none ticked, of all that come before it."
      options={options}
      onTick={name}
    />
  );
}

function Flat({ path }: KindProps): ReactNode {
  return (
    <FieldRow>
      <PriceSetting path={[...path, "amount"]} label="Amount" />
      <span />
    </FieldRow>
  );
}

const PART_OPTIONS = [
  ["", "Pro rata"],
  ["up", "Counts whole"],
  ["down", "Is free"],
  ["nearest", "Is rounded"],
];

function Counting({ path }: KindProps): ReactNode {
  return (
    <>
      <TextSetting path={[...path, "per"]} label="Per" placeholder="1" />
      <QuantitySetting path={[...path, "quantity"]} />
      <ChoiceSetting path={[...path, "round"]} label="A part of that" options={PART_OPTIONS} />
    </>
  );
}

function PerUnit({ path }: KindProps): ReactNode {
  const { quantity } = asSet(useSetting(path).value);
  return (
    <>
      <FieldRow>
        <PriceSetting path={[...path, "price"]} label="Price" />
        <Counting path={path} />
      </FieldRow>
      <QuantityWorking path={[...path, "quantity"]} />
      {quantity && path[0] !== "fees" && ![USAGE, "days"].includes(asText(asSet(quantity).of)) && (
        <TickSetting path={[...path, "yearly"]} label="The price is for a year" />
      )}
    </>
  );
}

function Stepped({ path }: KindProps): ReactNode {
  const noun = asSet(useSetting(path).value).kind === "tiered" ? "tier" : "band";
  return (
    <>
      <FieldRow>
        <Counting path={path} />
        <PriceSetting path={[...path, "bounds_times"]} label="Bounds ×" placeholder="1" />
      </FieldRow>
      <QuantityWorking path={[...path, "quantity"]} />
      <StepsTable path={[...path, `${noun}s`]} noun={noun} />
    </>
  );
}

function Minimum({ path }: KindProps): ReactNode {
  return (
    <FieldRow>
      <PriceSetting path={[...path, "amount"]} label="Amount" />
      <PriceSetting path={[...path, "includes"]} label="Covers usage of" />
      <DetailSetting path={[...path, "for_each"]} label="For each" blank="Account" />
    </FieldRow>
  );
}

function Limit({ path }: KindProps): ReactNode {
  return (
    <>
      <Flat path={path} />
      <OfCharges path={path} />
    </>
  );
}

function Percentage({ path }: KindProps): ReactNode {
  const { quantity, of_charges: chosen } = asSet(useSetting(path).value);
  return (
    <>
      <FieldRow>
        <PriceSetting path={[...path, "percent"]} label="Percent" />
        <QuantitySetting path={[...path, "quantity"]} blank="Earlier charges" />
      </FieldRow>
      <QuantityWorking path={[...path, "quantity"]} />
      {(!quantity || chosen) && <OfCharges path={path} />}
    </>
  );
}

function Discount({ path }: KindProps): ReactNode {
  return (
    <>
      <FieldRow>
        <PriceSetting path={[...path, "percent"]} label="Percent off" />
        <PriceSetting
          path={[...path, "amount"]}
          label="Amount off"
          hint="With a percent, this is the most that comes off."
        />
      </FieldRow>
      <OfCharges path={path} />
    </>
  );
}

function Strength({ path }: KindProps): ReactNode {
  return (
    <FieldRow>
      <DetailSetting path={[...path, "of"]} label="Measure" />
      <TextSetting path={[...path, "limit"]} label="Limit, mg/L" />
      <PriceSetting path={[...path, "price"]} label="A pound" />
      <DetailSetting path={[...path, "flow"]} label="Flow" blank="The usage" />
      <TextSetting path={[...path, "factor"]} label="Pounds factor" placeholder="8.34" />
    </FieldRow>
  );
}

function Entered({ path }: KindProps): ReactNode {
  return <DetailSetting path={[...path, "of"]} label="The amount is" />;
}

export const CHARGE_FORMS: Record<Charge["kind"], { name: string; Fields: (props: KindProps) => ReactNode }> = {
  flat: { name: "Flat charge", Fields: Flat },
  "per-unit": { name: "One price", Fields: PerUnit },
  minimum: { name: "Minimum that covers some usage", Fields: Minimum },
  tiered: { name: "Tiers: each block at its own price", Fields: Stepped },
  banded: { name: "Bands: all at the price reached", Fields: Stepped },
  percentage: { name: "Tax or percentage surcharge", Fields: Percentage },
  discount: { name: "Discount", Fields: Discount },
  floor: { name: "Least that a bill can be", Fields: Limit },
  cap: { name: "Most that a bill can be", Fields: Limit },
  strength: { name: "High-strength surcharge", Fields: Strength },
  entered: { name: "Amount set case by case", Fields: Entered },
};

"use client";

import type { ReactNode } from "react";
import { Checkbox, FieldRow, SelectField } from "@/components/ui/fields";
import { asSet, asText, isSet } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { USAGE } from "@/lib/rating/schema-parts";
import { DetailChoice, DetailSetting } from "./detail-choice";
import { isYes, useSetting } from "./editing";
import { ROUNDING_OPTIONS, UNIT_OPTIONS } from "./options";
import { PriceSetting } from "./price-setting";
import { RowFault } from "./rows";
import { ChoiceSetting, ListSetting, MoreSettings, TextSetting, UnitSetting } from "./settings";

// No detail can have this name.
const FIGURE = "-figure";

/** What a charge is counted on. `blank` names what leaving it out means, where that is not the usage. */
export function QuantitySetting({ path, blank }: { path: Path; blank?: string }): ReactNode {
  const { value, set } = useSetting(path);
  const spec = asSet(value);
  const chosen = !value ? (blank ? "" : USAGE) : asText(spec.of) || (isSet(value) ? FIGURE : "");
  const first = [blank ? ["", blank] : [USAGE, "Usage"], [FIGURE, "A figure or formula"]];
  const { error } = useSetting([...path, "of"]);
  const choose = (name: string): void =>
    set(name === FIGURE ? { fixed: "1" } : name && name !== USAGE ? { of: name } : undefined);
  return (
    <DetailChoice label="Charged on" filter="number" first={first} value={chosen} onChange={choose} error={error} />
  );
}

export function QuantityWorking({ path }: { path: Path }): ReactNode {
  const { value, set } = useSetting(path);
  const spec = asSet(value);
  if (!value || spec.of === USAGE || spec.of === "days") return null;
  const at = (key: string): Path => [...path, key];
  return (
    <>
      {!spec.of && (
        <FieldRow>
          <PriceSetting path={at("fixed")} label="Quantity" />
        </FieldRow>
      )}
      <MoreSettings
        label="Work out the quantity"
        isInUse={Object.keys(spec).some((key) => key !== "of" && key !== "fixed")}
      >
        <FieldRow>
          <ListSetting path={at("times")} label="Times" separator="*" placeholder="0.25 * 7.48" />
          <TextSetting path={at("divided_by")} label="Divided by" />
          <UnitSetting path={at("unit")} />
        </FieldRow>
        <FieldRow>
          <ChoiceSetting path={at("round")} label="Quantity rounded" options={ROUNDING_OPTIONS} />
          <TextSetting path={at("round_to")} label="In steps of" placeholder="1" />
          <TextSetting path={at("at_least")} label="At least" />
          <TextSetting path={at("at_most")} label="At most" />
        </FieldRow>
        <FieldRow>
          <DetailSetting path={at("unless_given")} label="Unless this is given" blank="Nothing" />
        </FieldRow>
        <Checkbox
          label="The quantity is dollars"
          checked={isYes(spec.money)}
          onChange={({ target }) => set({ ...spec, money: target.checked ? "yes" : undefined })}
        />
      </MoreSettings>
      <RowFault path={path} />
    </>
  );
}

export function UsageUnitSetting({ path }: { path: Path }): ReactNode {
  const { value, set, name } = useSetting(path);
  if (value && asSet(value).of !== USAGE) return null;
  return (
    <SelectField
      name={name}
      label="Priced in"
      options={[["", "The schedule's unit"], ...UNIT_OPTIONS]}
      value={asText(asSet(value).in)}
      onChange={({ target }) => set(target.value ? { of: USAGE, in: target.value } : undefined)}
    />
  );
}

"use client";

import type { ComponentProps, ReactNode } from "react";
import { Field } from "@/components/ui/fields";
import { own } from "@/lib/core/collections";
import { capitalize } from "@/lib/core/words";
import { type Data, type DataSet, asList, asSet, asText, dataAt } from "@/lib/rating/book-data";
import { entryNames, useEditing, useSetting } from "./editing";
import type { SettingProps } from "./settings";

const INCHES = ["5/8", "3/4", "1", "1 1/2", "2", "3", "4", "6", "8"];

/** The details that many ordinances need, ready to add wherever one is asked for. */
export const READY_DETAILS: Record<string, DataSet> = {
  meter_size: {
    label: "Meter size",
    type: "choice",
    choices: INCHES.map((value) => ({ value, label: `${value} inch` })),
  },
  season: {
    label: "Season",
    type: "choice",
    source: "season",
    choices: [
      { value: "summer", starts: "05-01" },
      { value: "winter", starts: "10-01" },
    ],
  },
  location: {
    label: "Location",
    type: "choice",
    default: "inside",
    choices: [{ value: "inside" }, { value: "outside" }],
  },
  units: { label: "Units", type: "count", unit: "unit", source: "units" },
  edu: { label: "EDUs", unit: "EDU", source: "edus" },
  impervious_area: { label: "Impervious area", unit: ["square foot", "square feet"] },
  people: { label: "Household size", type: "count", unit: ["person", "people"], default: "3" },
  senior: { label: "Senior", type: "yes-no", default: "no" },
  irrigation: { label: "Irrigation", default: "0", source: "deduct-meters" },
  amount: { label: "Amount", type: "money" },
  winter: { label: "Winter usage", type: "usages", source: "past-usage", months: ["12", "1", "2"] },
};

export type DetailFilter = "number" | "any" | "usages";

function fits(detail: Data | undefined, filter: DetailFilter): boolean {
  const type = asText(asSet(detail).type);
  return type === "usages"
    ? filter === "usages"
    : filter === "any" || (filter === "number" && type !== "choice" && type !== "yes-no");
}

/** A detail's choices as pairs of value and words. Null for a number. */
export function choicesOf(detail: Data | undefined): string[][] | null {
  const { type, choices } = asSet(detail);
  if (type === "yes-no")
    return [
      ["yes", "Yes"],
      ["no", "No"],
    ];
  return type === "choice"
    ? asList(choices)
        .map(asSet)
        .map(({ value, label }) => [asText(value), capitalize(asText(label ?? value))])
    : null;
}

interface DetailChoiceProps {
  label: string;
  filter: DetailFilter;
  value: string;
  onChange: (name: string) => void;
  /** Options that come before the details. */
  first: string[][];
  error?: string;
  isCompact?: boolean;
}

export function DetailChoice({
  label,
  filter,
  value,
  onChange,
  first,
  error,
  isCompact,
}: DetailChoiceProps): ReactNode {
  const { data, set } = useEditing();
  const declared: DataSet = { ...asSet(data.facts), days: dataAt(data, ["facts", "days"]) ?? { label: "Days" } };
  const fitting = (details: DataSet): string[][] =>
    entryNames(details).filter(([name = ""]) => fits(details[name], filter));
  const ready = fitting(READY_DETAILS).filter(([name = ""]) => !own(declared, name));
  const option = ([name, words]: string[]): ReactNode => (
    <option key={name} value={name}>
      {words}
    </option>
  );
  function choose(name: string): void {
    if (ready.some(([each]) => each === name)) set(["facts", name], READY_DETAILS[name]);
    onChange(name);
  }
  const select = (props: ComponentProps<"select">): ReactNode => (
    <select value={value} onChange={({ target }) => choose(target.value)} {...props}>
      {[...first, ...fitting(declared)].map(option)}
      {ready.length > 0 && <optgroup label="Add a detail">{ready.map(option)}</optgroup>}
    </select>
  );
  if (isCompact)
    return select({
      "aria-label": label,
      className: "h-6 w-24 shrink-0 cursor-pointer rounded text-xs font-medium text-accent",
    });
  return (
    <Field name={label} label={label} error={error}>
      {(control) => select({ ...control, className: "control" })}
    </Field>
  );
}

export function DetailSetting({
  path,
  label,
  filter = "number",
  blank = "Choose…",
}: SettingProps & { filter?: DetailFilter; blank?: string }): ReactNode {
  const { value, set, error } = useSetting(path);
  return (
    <DetailChoice
      {...{ label, filter, error }}
      first={[["", blank]]}
      value={asText(value)}
      onChange={(name) => set(name || undefined)}
    />
  );
}

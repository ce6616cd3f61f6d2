"use client";

import type { ReactNode } from "react";
import { FieldRow, SelectField } from "@/components/ui/fields";
import { Card, Stack } from "@/components/ui/page";
import { own } from "@/lib/core/collections";
import { type DataSet, asSet, asText } from "@/lib/rating/book-data";
import type { FactSource } from "@/lib/rating/facts";
import type { Path } from "@/lib/rating/references";
import { choicesOf } from "./detail-choice";
import { useSetting } from "./editing";
import { MONTH_OPTIONS } from "./options";
import { RowFault, Rows } from "./rows";
import { ChoiceSetting, DateSetting, TextSetting, TickSetting, TicksSetting, UnitSetting } from "./settings";

const SOURCES: Record<FactSource, { name: string; settings?: DataSet }> = {
  units: { name: "The property's units" },
  "residential-units": { name: "Its residential units" },
  "commercial-units": { name: "Its commercial units" },
  edus: { name: "Its units' EDUs" },
  "unmetered-edus": { name: "Its EDUs, less metered businesses" },
  "deduct-meters": { name: "Deduct meters" },
  "wastewater-meters": { name: "Wastewater meters" },
  "lab-samples": { name: "Lab results" },
  "past-usage": { name: "Past usage", settings: { type: "usages" } },
  season: { name: "The season", settings: { type: "choice" } },
  days: { name: "The period's days" },
  frequency: {
    name: "How often it is billed",
    settings: { type: "choice", choices: [{ value: "monthly" }, { value: "quarterly" }] },
  },
};

export function PastUsageSettings({ path }: { path: Path }): ReactNode {
  if (asSet(useSetting(path).value).source !== "past-usage") return null;
  return (
    <>
      <TicksSetting path={[...path, "months"]} label="From the periods that end in" options={MONTH_OPTIONS} />
      <ChoiceSetting
        path={[...path, "takes_effect"]}
        label="A new winter counts from"
        options={[["", "The period after it"], ...MONTH_OPTIONS]}
      />
    </>
  );
}

export function DetailEditor({ code }: { code: string }): ReactNode {
  const path = ["facts", code];
  const at = (key: string): Path => [...path, key];
  const { value, set } = useSetting(path);
  const detail = asSet(value);
  const isSeason = detail.source === "season";
  const retype = (settings: DataSet): void => {
    const next = { ...detail, ...settings };
    set({ ...next, choices: next.type === "choice" ? (next.choices ?? [{}, {}]) : undefined });
  };
  return (
    <Card title={asText(detail.label) || code} description={`Formulas call it ${code}.`} className="max-w-3xl">
      <Stack>
        <FieldRow>
          <TextSetting path={at("label")} label="Name" />
          <SelectField
            name="type"
            label="It is"
            value={asText(detail.type) || "number"}
            onChange={({ target }) => retype({ type: target.value })}
            options={{
              number: "A number",
              count: "A whole number",
              money: "Dollars",
              "yes-no": "Yes or no",
              choice: "One of a list",
              usages: "Several periods' usage",
            }}
          />
          <SelectField
            name="source"
            label="It comes from"
            value={asText(detail.source)}
            onChange={({ target }) =>
              retype({ source: target.value || undefined, ...own(SOURCES, target.value)?.settings })
            }
            options={[["", "Staff type it"], ...Object.entries(SOURCES).map(([source, { name }]) => [source, name])]}
          />
        </FieldRow>
        {detail.type === "choice" && (
          <Rows path={at("choices")} noun={isSeason ? "season" : "choice"} initial={{}}>
            {(row) => (
              <FieldRow>
                <TextSetting path={[...row, "value"]} label="Value" />
                <TextSetting path={[...row, "label"]} label="Shown as" placeholder="The same" />
                {isSeason && <DateSetting isYearly path={[...row, "starts"]} label="Starts on" />}
              </FieldRow>
            )}
          </Rows>
        )}
        {isSeason && (
          <ChoiceSetting
            path={at("decided_by")}
            label="A period that spans two seasons"
            usual="days"
            options={{
              days: "Is shared between them by days",
              "first-day": "Goes by its first day",
              "last-day": "Goes by its last day",
              "bill-date": "Goes by the bill's date",
            }}
          />
        )}
        <PastUsageSettings path={path} />
        <FieldRow>
          <TextSetting path={at("default")} label="If not given" />
          {!choicesOf(detail) && <UnitSetting path={at("unit")} />}
        </FieldRow>
        <TickSetting path={at("optional")} label="It may be left out, and then what rests on it is not charged" />
        <RowFault path={path} />
      </Stack>
    </Card>
  );
}

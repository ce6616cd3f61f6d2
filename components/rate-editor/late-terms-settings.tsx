"use client";

import type { ReactNode } from "react";
import { FieldRow, SelectField } from "@/components/ui/fields";
import { Stack } from "@/components/ui/page";
import { type Data, asText, isSet } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { VALUE_WORDS } from "@/lib/rating/setting-words";
import { useSetting } from "./editing";
import { Rows } from "./rows";
import { ChoiceSetting, OptionalSettings, ParagraphSetting, TextSetting } from "./settings";

function Grace({ path }: { path: Path }): ReactNode {
  const { value, set, name } = useSetting(path);
  const kinds: Record<string, Data | undefined> = {
    "": undefined,
    days: { days: "10" },
    "last-business-day": "last-business-day",
  };
  return (
    <FieldRow>
      <SelectField
        name={name}
        label="Grace"
        value={isSet(value) ? "days" : asText(value)}
        onChange={({ target }) => set(kinds[target.value])}
        options={{
          "": path.length > 1 ? "The utility's" : "None",
          days: "Some days after the due date",
          ...VALUE_WORDS.grace,
        }}
      />
      {isSet(value) ? <TextSetting path={[...path, "days"]} label="Days of grace" /> : <span />}
    </FieldRow>
  );
}

/** `path` is the book's, or that of a schedule with terms of its own. */
export function LateTermsSettings({ path }: { path: Path }): ReactNode {
  const [penalty, interest] = [
    [...path, "penalty"],
    [...path, "interest"],
  ];
  const isOwn = path.length > 0;
  return (
    <Stack>
      <OptionalSettings
        path={penalty}
        label={isOwn ? "It has its own penalty" : "Charge a penalty"}
        initial={() => ({})}
      >
        <FieldRow>
          <TextSetting path={[...penalty, "percent"]} label="Percent" />
          <ChoiceSetting path={[...penalty, "basis"]} label="Of" usual="unpaid-charge" options={VALUE_WORDS.basis} />
          <TextSetting path={[...penalty, "amount"]} label="Flat amount" />
        </FieldRow>
        <FieldRow>
          <ChoiceSetting path={[...penalty, "repeats"]} label="Charged" usual="never" options={VALUE_WORDS.repeats} />
          <TextSetting path={[...penalty, "label"]} label="Name on the bill" placeholder="Late penalty" />
        </FieldRow>
        <ParagraphSetting path={[...penalty, "notes"]} label="Notes" />
      </OptionalSettings>
      <OptionalSettings
        path={interest}
        label={isOwn ? "It has its own interest" : "Charge interest"}
        initial={() => ({ tiers: [{}] })}
      >
        <Rows path={[...interest, "tiers"]} noun="interest rate" initial={{}}>
          {(row) => (
            <FieldRow>
              <TextSetting path={[...row, "percent"]} label="Percent a year" />
              <TextSetting path={[...row, "up_to"]} label="On up to" hint="Dollars overdue. Blank on the last rate." />
            </FieldRow>
          )}
        </Rows>
        <FieldRow>
          <ChoiceSetting
            path={[...interest, "day_count"]}
            label="Days counted"
            usual="actual/365"
            options={VALUE_WORDS.day_count}
          />
          <TextSetting path={[...interest, "label"]} label="Name on the bill" placeholder="Interest" />
        </FieldRow>
        <ParagraphSetting path={[...interest, "notes"]} label="Notes" />
      </OptionalSettings>
      <Grace path={[...path, "grace"]} />
    </Stack>
  );
}

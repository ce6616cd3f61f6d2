"use client";

import type { ReactNode } from "react";
import { FieldRow } from "@/components/ui/fields";
import { Card, Stack } from "@/components/ui/page";
import { dataAt } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { VALUE_WORDS } from "@/lib/rating/setting-words";
import { entryNames, useEditing } from "./editing";
import { Rows } from "./rows";
import { ChoiceSetting, ParagraphSetting, TextSetting, TicksSetting } from "./settings";

export function LadderEditor({ code }: { code: string }): ReactNode {
  const { data } = useEditing();
  const at = (key: string): Path => ["collections", code, key];
  const fees = entryNames(data.fees);
  return (
    <Card
      title="Collection stages"
      description="Each stage's days count from the one before, and the first's from the due date."
      className="max-w-3xl"
    >
      <Stack>
        <FieldRow>
          <TextSetting path={at("name")} label="Name" />
          <ChoiceSetting
            path={at("must_pay")}
            label="Notices ask for"
            usual="past-due"
            options={VALUE_WORDS.must_pay}
          />
        </FieldRow>
        <TicksSetting
          path={at("funds")}
          label="For what is overdue in"
          hint="With none ticked, in any fund."
          options={entryNames(data.funds)}
        />
        <Rows path={at("stages")} noun="stage" initial={{}}>
          {(row) => (
            <>
              <FieldRow>
                <TextSetting path={[...row, "name"]} label="Stage name" />
                <ChoiceSetting path={[...row, "action"]} label="Action" usual="letter" options={VALUE_WORDS.action} />
                <TextSetting path={[...row, "days"]} label="After days" />
              </FieldRow>
              <FieldRow>
                <TextSetting path={[...row, "minimum_balance"]} label="Only if it owes" placeholder="0.01" />
                <ChoiceSetting path={[...row, "fee"]} label="Fee" options={[["", "None"], ...fees]} />
              </FieldRow>
              <ParagraphSetting path={[...row, "letter"]} label="Letter" />
              {dataAt(data, [...row, "action"]) === "shut-off" && (
                <TicksSetting path={[...row, "reconnection_fee"]} label="Fees on reconnecting" options={fees} />
              )}
            </>
          )}
        </Rows>
        <ParagraphSetting path={at("notes")} label="Notes" />
      </Stack>
    </Card>
  );
}

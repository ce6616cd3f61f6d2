"use client";

import type { ReactNode } from "react";
import { SelectField } from "@/components/ui/fields";
import { asSet, asText, dataAt } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { entryNames, freeCode, useEditing, useSetting } from "./editing";

// No fund's code can be this.
const NEW_FUND = "+";

/** A schedule's fund, with the offer of a new one named after it. */
export function FundSetting({ schedule }: { schedule: Path }): ReactNode {
  const { data, set: setAt } = useEditing();
  const { value, set, ...state } = useSetting([...schedule, "fund"]);
  const name = asText(dataAt(data, [...schedule, "name"])).trim();
  const funds = entryNames(data.funds);
  const isNameFree = name && !funds.some(([, fund]) => fund?.toLowerCase() === name.toLowerCase());

  function choose(fund: string): void {
    if (fund !== NEW_FUND) return set(fund || undefined);
    const code = freeCode(name, Object.keys(asSet(data.funds)));
    setAt(["funds", code], name);
    set(code);
  }

  return (
    <SelectField
      {...state}
      label="Fund"
      value={asText(value)}
      options={[["", "Choose…"], ...funds, ...(isNameFree ? [[NEW_FUND, `A new fund: ${name}`]] : [])]}
      onChange={({ target }) => choose(target.value)}
    />
  );
}

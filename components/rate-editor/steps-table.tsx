"use client";

import { type ReactNode, useState } from "react";
import { SelectField } from "@/components/ui/fields";
import { capitalize } from "@/lib/core/words";
import { asList, asSet } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { useSetting } from "./editing";
import { PriceSetting } from "./price-setting";
import { AddButton, RemoveButton, RowFault } from "./rows";
import { TextSetting } from "./settings";

const STEP_PRICES = { price: "Price", amount: "Flat amount", percent: "Percent" };
type StepPrice = keyof typeof STEP_PRICES;

function Step({
  path,
  name,
  isLast,
  onRemove,
}: {
  path: Path;
  name: string;
  isLast: boolean;
  onRemove?: () => void;
}): ReactNode {
  const { value, set } = useSetting(path);
  const step = asSet(value);
  // A blank figure leaves no trace in the data of which kind it was.
  const [chosen, setChosen] = useState<StepPrice>("price");
  const kind = (Object.keys(STEP_PRICES) as StepPrice[]).find((key) => step[key] !== undefined) ?? chosen;
  function changeKind(next: StepPrice): void {
    setChosen(next);
    set({ ...step, [kind]: undefined, [next]: step[kind] });
  }
  return (
    <div role="group" aria-label={name} className="flex items-start gap-1 py-2" onFocus={() => setChosen(kind)}>
      <div className="grid min-w-0 flex-1 grid-cols-2 gap-2 sm:grid-cols-[1fr_1.3fr_1.3fr_1fr]">
        <TextSetting path={[...path, "from"]} label="From" placeholder="Optional" />
        {isLast && !step.up_to ? (
          <p className="pt-8 text-muted">And above</p>
        ) : (
          <PriceSetting path={[...path, "up_to"]} label="Up to" />
        )}
        <PriceSetting path={[...path, kind]} label={STEP_PRICES[kind]} />
        <SelectField
          name="kind"
          label="Charged as"
          options={{ price: "A price", amount: "Flat", percent: "A percent" }}
          value={kind}
          onChange={({ target }) => changeKind(target.value as StepPrice)}
        />
        <div className="col-span-full empty:hidden">
          <RowFault path={path} />
        </div>
      </div>
      <div className="w-8 pt-7">
        {onRemove && <RemoveButton label={`Remove ${name.toLowerCase()}`} onClick={onRemove} />}
      </div>
    </div>
  );
}

export function StepsTable({ path, noun }: { path: Path; noun: "tier" | "band" }): ReactNode {
  const { value, set } = useSetting(path);
  const steps = asList(value).map(asSet);
  const remove = (index: number): void =>
    set(steps.toSpliced(index, 1).map((step, at) => (at === steps.length - 2 ? { ...step, up_to: undefined } : step)));
  return (
    <div className="flex flex-col">
      <div className="divide-y border-y">
        {steps.map((_, index) => (
          <Step
            key={index}
            path={[...path, index]}
            name={`${capitalize(noun)} ${index + 1}`}
            isLast={index === steps.length - 1}
            onRemove={steps.length > 1 ? () => remove(index) : undefined}
          />
        ))}
      </div>
      <div className="flex flex-wrap items-center justify-between gap-x-3 pt-1">
        <AddButton label={`Add a ${noun}`} onClick={() => set([...steps, {}])} />
        <p className="text-xs text-muted">“First 5, next 10” is up to 5, then up to 15. “From” only checks for gaps.</p>
      </div>
    </div>
  );
}

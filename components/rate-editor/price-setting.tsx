"use client";

import { clsx } from "clsx";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { own, unique } from "@/lib/core/collections";
import { capitalize, listOf } from "@/lib/core/words";
import { type Data, type DataSet, asList, asSet, asText, dataAt, isSet, withData } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { DetailChoice, READY_DETAILS, choicesOf } from "./detail-choice";
import { useEditing, useSetting } from "./editing";
import { AddNamed, RowFault } from "./rows";
import { SettingFault, type SettingProps } from "./settings";

function Cell({ path, label, onChange }: { path: Path; label: string; onChange: (text: string) => void }): ReactNode {
  const { value, error } = useSetting(path);
  return (
    <>
      <input
        aria-label={label}
        aria-invalid={Boolean(error)}
        autoComplete="off"
        className="control h-8! text-right"
        value={asText(value)}
        onChange={({ target }) => onChange(target.value)}
      />
      <SettingFault error={error} />
    </>
  );
}

/** Drops the rows that have lost their last cell. */
function pruned(table: Data | undefined): Data | undefined {
  if (!isSet(table)) return table;
  const rows = Object.entries(table).flatMap(([key, row]) =>
    [pruned(row)].flatMap((kept) => (kept === undefined ? [] : [[key, kept]])),
  );
  return rows.length > 0 ? (Object.fromEntries(rows) as DataSet) : undefined;
}

const keysAt = (table: Data | undefined, level: number): string[] =>
  level === 0 ? Object.keys(asSet(table)) : Object.values(asSet(table)).flatMap((row) => keysAt(row, level - 1));

const firstCell = (table: Data | undefined): Data | undefined =>
  isSet(table) ? firstCell(Object.values(table)[0]) : table;

/** Puts what was typed under a further detail's first choice, or under every figure of a numeric one. */
function deepened(table: Data | undefined, data: DataSet, detail: string): Data {
  if (!table) return {};
  if (isSet(table))
    return Object.fromEntries(Object.entries(table).map(([key, row]) => [key, deepened(row, data, detail)]));
  return { [choicesOf(dataAt(data, ["facts", detail]) ?? own(READY_DETAILS, detail))?.[0]?.[0] ?? "0+"]: table };
}

/** With two or more details, the last runs across. */
function PriceGrid({ path, label }: SettingProps): ReactNode {
  const { data } = useEditing();
  const { value, set } = useSetting(path);
  const { table } = asSet(value);
  const by = asList(asSet(value).by).map(asText);
  const details = by.map((name) => ({
    name,
    label: asText(dataAt(data, ["facts", name, "label"])) || capitalize(name),
    choices: choicesOf(dataAt(data, ["facts", name])),
  }));
  const [addedKeys, setAddedKeys] = useState<Record<string, string[]>>({});
  const levels = details.map(({ name, choices }, level) => {
    const keys = unique([
      ...(choices ?? []).map(([key = ""]) => key),
      ...keysAt(table, level),
      ...(addedKeys[name] ?? []),
    ]);
    return keys.map((key) => ({
      key,
      words: choices?.find(([each]) => each === key)?.[1] ?? key.replace(/\+$/, " or more"),
    }));
  });
  const columns = levels.length > 1 ? levels.at(-1) : undefined;
  const rows = levels
    .slice(0, columns ? -1 : 1)
    .reduce<(typeof levels)[number][]>((all, level) => all.flatMap((row) => level.map((key) => [...row, key])), [[]]);
  const write = (keys: string[], text: string): void =>
    set({ by, table: pruned(withData(table, keys, text || undefined)) ?? {} });
  return (
    <fieldset className="col-span-full min-w-0 rounded-md border bg-white p-3">
      <legend className="px-1 font-medium">
        {label}, by {listOf(details.map((detail) => detail.label.toLowerCase()))}
      </legend>
      <div className="overflow-x-auto p-0.5">
        <table className="w-full max-w-lg">
          {columns && (
            <thead>
              <tr>
                <td />
                {columns.map(({ key, words }) => (
                  <th key={key} scope="col" className="px-1 text-right text-xs font-medium text-muted">
                    {words}
                  </th>
                ))}
              </tr>
            </thead>
          )}
          <tbody>
            {rows.map((row) => (
              <tr key={row.map(({ key }) => key).join("\n")}>
                <th scope="row" className="pr-3 text-left font-normal">
                  {row.map(({ words }) => words).join(", ")}
                </th>
                {(columns ?? [null]).map((column) => {
                  const place = column ? [...row, column] : row;
                  const keys = place.map(({ key }) => key);
                  return (
                    <td key={column?.key ?? ""} className="w-32 min-w-20 p-0.5 align-top">
                      <Cell
                        path={[...path, "table", ...keys]}
                        label={[label, ...place.map(({ words }) => words)].join(", ")}
                        onChange={(text) => write(keys, text)}
                      />
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <RowFault path={[...path, "table"]} />
      <RowFault path={[...path, "by"]} />
      <div className="mt-2 flex flex-col gap-2">
        {details.map(
          ({ name, label: detail, choices }) =>
            !choices && (
              <AddNamed
                key={name}
                noun={`${detail.toLowerCase()} row, like 2 or 3+`}
                onAdd={(key) => setAddedKeys({ ...addedKeys, [name]: [...(addedKeys[name] ?? []), key] })}
              />
            ),
        )}
        <div className="flex flex-wrap items-center gap-3">
          <DetailChoice
            isCompact
            label={`${label} also varies by`}
            filter="any"
            first={[["", "Also by…"]]}
            value=""
            onChange={(name) => by.includes(name) || set({ by: [...by, name], table: deepened(table, data, name) })}
          />
          <Button look="quiet" className="text-xs" onClick={() => set(firstCell(table))}>
            Use one figure
          </Button>
          <span className="text-xs text-muted">Leave blank what you do not offer.</span>
        </div>
      </div>
    </fieldset>
  );
}

/** A figure, a formula, or a table of them. */
export function PriceSetting({ path, label, hint, placeholder }: SettingProps & { placeholder?: string }): ReactNode {
  const { data } = useEditing();
  const { value, set, error, name } = useSetting(path);
  if (isSet(value)) return <PriceGrid path={path} label={label} />;
  return (
    <div className={clsx("relative min-w-0 [&_label]:pr-13", asText(value).length > 16 && "col-span-2")}>
      <TextField
        {...{ name, label, hint, error, placeholder }}
        value={asText(value)}
        onChange={({ target }) => set(target.value || undefined)}
      />
      <div className="absolute -top-0.5 right-0 [&_select]:w-auto [&_select]:max-w-16 [&_select]:appearance-none [&_select]:text-right">
        <DetailChoice
          isCompact
          label={`${label} varies by`}
          filter="any"
          first={[["", "Vary by…"]]}
          value=""
          onChange={(detail) => set({ by: detail, table: deepened(value, data, detail) })}
        />
      </div>
    </div>
  );
}

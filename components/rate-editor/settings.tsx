"use client";

import { type ComponentProps, type ReactNode, useState } from "react";
import { Checkbox, type Options, SelectField, TextArea, TextField } from "@/components/ui/fields";
import { typedDate } from "@/lib/core/dates";
import * as field from "@/lib/core/fields";
import { type Data, asList, asText } from "@/lib/rating/book-data";
import type { Path } from "@/lib/rating/references";
import { isoDate } from "@/lib/rating/schema-parts";
import { isYes, useSetting } from "./editing";

// Fields that each edit one place in a rate book.

export interface SettingProps {
  path: Path;
  label: string;
  hint?: string;
}

export function TextSetting({ path, ...props }: SettingProps & Omit<ComponentProps<"input">, "name">): ReactNode {
  const { value, set, ...state } = useSetting(path);
  return (
    <TextField {...state} {...props} value={asText(value)} onChange={({ target }) => set(target.value || undefined)} />
  );
}

/** A list typed on one line. */
export function ListSetting({
  path,
  separator,
  ...props
}: SettingProps & { separator: string; placeholder?: string }): ReactNode {
  const { value, set, ...state } = useSetting(path);
  const read = (text: string): Data | undefined =>
    text.includes(separator) ? text.split(separator) : text || undefined;
  return (
    <TextField
      {...state}
      {...props}
      value={asList(value).map(asText).join(separator)}
      onChange={({ target }) => set(read(target.value))}
    />
  );
}

export function UnitSetting({ path }: { path: Path }): ReactNode {
  return <ListSetting path={path} label="Unit" separator="," placeholder="foot, feet" />;
}

/** Takes a date in any form, and keeps it year first. With `isYearly`, only its month and day. */
export function DateSetting({ path, isYearly, ...props }: SettingProps & { isYearly?: boolean }): ReactNode {
  const { value, set, error, name } = useSetting(path);
  const [typing, setTyping] = useState<string | null>(null);
  const stored = asText(value);
  const date = isoDate.safeParse(isYearly ? `2025-${stored}` : stored).data;
  const shown = date ? typedDate(date).replace(isYearly ? "/2025" : "", "") : stored;
  function type(text: string): void {
    setTyping(text);
    set(field.date.safeParse(isYearly ? `${text}/2025` : text).data?.slice(isYearly ? 5 : 0) ?? (text || undefined));
  }
  const example = isYearly ? "5/1" : "4/1/2026";
  return (
    <TextField
      {...props}
      name={name}
      placeholder={isYearly ? "m/d" : "m/d/yyyy"}
      value={typing ?? shown}
      error={error && !date ? `Write a date like ${example}.` : error}
      onChange={({ target }) => type(target.value)}
      onBlur={() => setTyping(null)}
    />
  );
}

export function ParagraphSetting({ path, ...props }: SettingProps): ReactNode {
  const { value, set, ...state } = useSetting(path);
  const text = asList(value).map(asText).join("\n");
  return (
    <TextArea
      {...state}
      {...props}
      rows={Math.min(8, 2 + Math.floor(text.length / 100))}
      value={text}
      onChange={({ target }) => set(target.value || undefined)}
    />
  );
}

/** `usual` is what the setting means when it is left out. An option with a blank value leaves it out. */
export function ChoiceSetting({
  path,
  usual = "",
  ...props
}: SettingProps & { options: Options; usual?: string }): ReactNode {
  const { value, set, ...state } = useSetting(path);
  return (
    <SelectField
      {...state}
      {...props}
      value={asText(value) || usual}
      onChange={({ target }) => set(target.value === usual ? undefined : target.value)}
    />
  );
}

export function TickSetting({ path, label }: SettingProps): ReactNode {
  const { value, set, error } = useSetting(path);
  return (
    <div>
      <Checkbox
        label={label}
        checked={isYes(value)}
        onChange={({ target }) => set(target.checked ? "yes" : undefined)}
      />
      <SettingFault error={error} />
    </div>
  );
}

export function SettingFault({ error }: { error: string | undefined }): ReactNode {
  return (
    error && (
      <p role="alert" className="text-xs font-medium text-bad">
        {error}
      </p>
    )
  );
}

interface TicksProps extends SettingProps {
  options: string[][];
  onTick?: (value: string) => void;
}

export function TicksSetting({ path, label, hint, options, onTick }: TicksProps): ReactNode {
  const { value, set, error } = useSetting(path);
  const ticked = asList(value).map(asText);
  const unknown = ticked.filter((each) => !options.some(([option]) => option === each)).map((each) => [each, each]);
  function toggle(option: string, isTicked: boolean): void {
    const now = isTicked ? [...ticked, option] : ticked.filter((each) => each !== option);
    if (isTicked) onTick?.(option);
    set(now.length > 0 ? now : undefined);
  }
  return (
    options.length + unknown.length > 0 && (
      <fieldset>
        <legend className="font-medium">{label}</legend>
        <div className="flex flex-wrap gap-x-4 [&_label]:font-normal">
          {[...options, ...unknown].map(([option = "", words]) => (
            <Checkbox
              key={option}
              label={words}
              checked={ticked.includes(option)}
              onChange={({ target }) => toggle(option, target.checked)}
            />
          ))}
        </div>
        {hint && <p className="text-xs text-muted">{hint}</p>}
        <SettingFault error={error} />
      </fieldset>
    )
  );
}

/** A group of settings that is either there or not. */
export function OptionalSettings({
  path,
  label,
  initial,
  children,
}: SettingProps & { initial: () => Data; children: ReactNode }): ReactNode {
  const { value, set, error } = useSetting(path);
  return (
    <div className="flex flex-col gap-2">
      <Checkbox
        label={label}
        checked={value !== undefined}
        onChange={({ target }) => set(target.checked ? initial() : undefined)}
      />
      {value !== undefined && (
        <div role="group" aria-label={label} className="flex flex-col gap-3 border-l-2 pl-4">
          {children}
          <SettingFault error={error} />
        </div>
      )}
    </div>
  );
}

/** Settings that few need. They start open if any is in use. */
export function MoreSettings({
  label,
  isInUse,
  children,
}: {
  label: string;
  isInUse: boolean;
  children: ReactNode;
}): ReactNode {
  const [startsOpen] = useState(isInUse);
  return (
    <details open={startsOpen}>
      <summary className="w-fit cursor-pointer py-0.5 font-medium text-accent">{label}</summary>
      <div className="mt-2 flex flex-col gap-3">{children}</div>
    </details>
  );
}

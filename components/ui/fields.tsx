"use client";

import clsx from "clsx";
import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { formatCount } from "@/lib/core/words";
import { useFieldError } from "./form-state";

export interface Labelled {
  name: string;
  label: string;
  hint?: ReactNode;
  /** Shown in place of the form's error for this input. */
  error?: string;
}

export interface ControlProps {
  id: string;
  name: string;
  "data-field": string;
  "aria-invalid": boolean;
  "aria-describedby": string | undefined;
}

export function Field({
  name,
  label,
  hint,
  error: ownError,
  children,
}: Labelled & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const formError = useFieldError(name);
  const error = ownError ?? formError;
  const noteId = error || hint ? `${id}-note` : undefined;
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {children({ id, name, "data-field": name, "aria-invalid": Boolean(error), "aria-describedby": noteId })}
      {noteId && (
        <p
          id={noteId}
          role={error ? "alert" : undefined}
          className={clsx("text-xs whitespace-pre-line", error ? "font-medium text-bad" : "text-muted")}
        >
          {error || hint}
        </p>
      )}
    </div>
  );
}

export function TextField({ name, label, hint, error, ...props }: Labelled & ComponentProps<"input">): ReactNode {
  return (
    <Field {...{ name, label, hint, error }}>
      {(control) => <input autoComplete="off" className="control" {...control} {...props} />}
    </Field>
  );
}

export function NumberField(props: Labelled & ComponentProps<"input">): ReactNode {
  return <TextField inputMode="decimal" {...props} />;
}

export function DateField(props: Labelled & ComponentProps<"input">): ReactNode {
  return <TextField placeholder="m/d/yyyy" {...props} />;
}

export function TextArea({
  name,
  label,
  hint,
  error,
  className,
  ...props
}: Labelled & ComponentProps<"textarea">): ReactNode {
  return (
    <Field {...{ name, label, hint, error }}>
      {(control) => <textarea rows={3} className={clsx("control h-auto py-1.5", className)} {...control} {...props} />}
    </Field>
  );
}

/** Labels by value, or as pairs where the order of numeric values matters. */
export type Options = Record<string, string> | string[][];

export function SelectField({
  name,
  label,
  hint,
  error,
  options,
  ...props
}: Labelled & ComponentProps<"select"> & { options: Options }): ReactNode {
  return (
    <Field {...{ name, label, hint, error }}>
      {(control) => (
        <select className="control" {...control} {...props}>
          {(Array.isArray(options) ? options : Object.entries(options)).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({ label, ...props }: { label: ReactNode } & ComponentProps<"input">): ReactNode {
  return (
    <label className="flex min-h-6 items-center gap-2 font-medium">
      <input type={props.type ?? "checkbox"} className="size-4 shrink-0 accent-accent" {...props} />
      {label}
    </label>
  );
}

/** Puts fields side by side where there is room. */
export function FieldRow({ children }: { children: ReactNode }): ReactNode {
  return <div className="grid grid-cols-[repeat(auto-fit,minmax(8.5rem,1fr))] gap-3 empty:hidden">{children}</div>;
}

/** A box that must be ticked, with its error beneath. */
export function CheckboxField({ name, label }: Labelled): ReactNode {
  const [id, error] = [useId(), useFieldError(name)];
  return (
    <div>
      <Checkbox
        name={name}
        label={label}
        data-field={name}
        aria-invalid={Boolean(error)}
        aria-describedby={error && id}
      />
      {error && (
        <p id={id} role="alert" className="text-xs font-medium text-bad">
          {error}
        </p>
      )}
    </div>
  );
}

const FILE_INPUT =
  "max-w-full self-start file:mr-3 file:h-8 file:rounded-md file:border file:border-field/50 file:px-3 file:font-medium";

/** A file over `mostBytes` is dropped here, since the server would refuse the whole request without a reason. */
export function FileField({
  mostBytes,
  ...props
}: Labelled & ComponentProps<"input"> & { mostBytes: number }): ReactNode {
  const [error, setError] = useState<string>();
  function check({ target }: { target: HTMLInputElement }): void {
    const size = target.files?.[0]?.size ?? 0;
    setError(
      size > mostBytes
        ? `That file has ${formatCount(Math.ceil(size / 1000))} kB. Choose one of at most ${formatCount(mostBytes / 1000)} kB.`
        : undefined,
    );
    if (size > mostBytes) target.value = "";
  }
  return <TextField type="file" className={FILE_INPUT} error={error} onChange={check} {...props} />;
}

"use client";

import clsx from "clsx";
import { type ComponentProps, type ReactNode, useId } from "react";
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
          {error ?? hint}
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

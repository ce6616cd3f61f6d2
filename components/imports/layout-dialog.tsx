import type { ReactNode } from "react";
import { saveLayoutAction } from "@/app/actions/imports";
import { FormDialog } from "@/components/ui/dialog";
import { FieldRow, NumberField, TextField } from "@/components/ui/fields";
import type { FileLook } from "@/lib/imports/look-at-file";

/** The file's first lines under a ruler, to count positions by. */
function RuledLines({ lines }: { lines: string[] }): ReactNode {
  const tens = Math.ceil(Math.max(1, ...lines.map(({ length }) => length)) / 10);
  const marks = Array.from({ length: tens }, (_, index) => String((index + 1) * 10).padStart(10)).join("");
  return (
    <pre
      tabIndex={0}
      role="group"
      aria-label="The file's first lines"
      className="sticky -top-3 z-10 overflow-x-auto rounded-md border bg-canvas p-3 text-xs leading-5"
    >
      <span className="text-accent">{`${marks}\n${"1234567890".repeat(tens)}\n`}</span>
      {lines.join("\n")}
    </pre>
  );
}

export function LayoutDialog({ id, look, lines }: { id: string; look: FileLook; lines: string[] }): ReactNode {
  const { layout } = look.choices;
  return (
    <FormDialog
      trigger={layout ? "Edit layout" : "Define a layout"}
      look="quiet"
      title="Fixed-width layout"
      description="Give each field's first and last position, counting from 1. Decimals is how many of its last digits follow an unwritten point: 2 reads 0012550 as 125.50."
      action={saveLayoutAction}
      values={{ id }}
      submit="Save layout"
    >
      <RuledLines lines={lines} />
      <FieldRow>
        <TextField name="name" label="Layout name" defaultValue={look.layouts.find(({ isChosen }) => isChosen)?.name} />
        <NumberField name="skipLines" label="Lines to skip" defaultValue={layout?.skipLines ?? 0} />
        <TextField name="prefix" label="Rows begin with" hint="Blank takes every line." defaultValue={layout?.prefix} />
      </FieldRow>
      <div className="divide-y border-y">
        {look.fields.map(({ key, label }, index) => {
          const place = layout?.fields.find(({ heading }) => heading === label);
          return (
            <div
              key={key}
              role="group"
              aria-label={label}
              className="grid grid-cols-[2fr_1fr_1fr_1fr] gap-3 py-2 [&_label]:text-xs [&_label]:font-normal [&_label]:text-muted not-first:[&_label]:sr-only"
            >
              <p className="self-end pb-2 font-medium">{label}</p>
              <NumberField name={`fields.${index}.from`} label="From" defaultValue={place?.from} />
              <NumberField name={`fields.${index}.to`} label="To" defaultValue={place?.to} />
              <NumberField name={`fields.${index}.decimals`} label="Decimals" defaultValue={place?.decimals || ""} />
            </div>
          );
        })}
      </div>
    </FormDialog>
  );
}

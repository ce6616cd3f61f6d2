import type { ReactNode } from "react";
import { chooseFormatAction } from "@/app/actions/imports";
import { Checkbox, SelectField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Card } from "@/components/ui/page";
import type { FileLook } from "@/lib/imports/look-at-file";
import { LayoutDialog } from "./layout-dialog";

export function FormatCard({ id, look }: { id: string; look: FileLook }): ReactNode {
  const { sheets, sheet, lines, layouts, choices } = look;
  return (
    <Card title="How the file is read" action={lines && <LayoutDialog id={id} look={look} lines={lines} />}>
      <Form action={chooseFormatAction} values={{ id }}>
        {sheet !== null && (
          <SelectField
            name="sheet"
            label="Sheet"
            options={sheets.map((name) => [name, name])}
            defaultValue={sheet}
            hint={sheets.length > 1 && "Only this sheet is imported."}
          />
        )}
        {lines && (
          <SelectField
            name="layoutId"
            label="Layout"
            options={[["", "Commas, tabs or semicolons"], ...layouts.map(({ id, name }) => [id, name])]}
            defaultValue={layouts.find(({ isChosen }) => isChosen)?.id}
            hint="A file whose fields sit at fixed positions needs a layout, which you define once."
          />
        )}
        <Checkbox
          name="hasNoHeadings"
          label="The first row is data, not headings"
          defaultChecked={choices.hasNoHeadings}
        />
        <FormActions label="Read it again" look="secondary" />
      </Form>
    </Card>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { saveNoticeAction } from "@/app/actions/rates";
import { DraftHeader } from "@/components/ratemaking/draft-header";
import { DownloadLink } from "@/components/ui/button";
import { TextArea, TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Card, Columns, EmptyState, Stack } from "@/components/ui/page";
import { Table, Td, Th } from "@/components/ui/table";
import { unitName } from "@/lib/core/units";
import { rateNotice } from "@/lib/ratemaking/rate-notice";
import type { RouteProps } from "@/lib/web/page-props";
import { requireDraft } from "@/lib/web/rate-draft";

export const metadata: Metadata = { title: "Rate notice" };

export default async function NoticePage({ params }: RouteProps<"utility" | "id">): Promise<ReactNode> {
  const { staff, draft } = await requireDraft(params, "view");
  const { opening, message, schedules } = await rateNotice(staff, draft);
  return (
    <>
      <DraftHeader staff={staff} draft={draft} current="Notice">
        {schedules.length > 0 && (
          <DownloadLink look="primary" target="_blank" href={staff.href(`/rate-drafts/${draft.id}/notice/pdf`)}>
            Print the notice
          </DownloadLink>
        )}
      </DraftHeader>
      {schedules.length === 0 ? (
        <Card>
          <EmptyState title="No schedule's prices change">
            The notice compares old and new charges, once the draft changes some.
          </EmptyState>
        </Card>
      ) : (
        <Columns>
          <Stack>
            <Card>
              <p className="whitespace-pre-line">{[opening, message].filter(Boolean).join("\n\n")}</p>
            </Card>
            {schedules
              .flatMap(({ tables }) => tables)
              .map(({ title, caption, headings, rows }, index) => (
                <Card key={index} title={title} description={caption} isFlush>
                  <Table
                    label={title}
                    head={headings.map((heading, column) => (
                      <Th key={heading} isNumber={column > 0}>
                        {heading}
                      </Th>
                    ))}
                  >
                    {rows.map((cells, row) => (
                      <tr key={row}>
                        {cells.map((cell, column) => (
                          <Td key={column} isNumber={column > 0}>
                            {cell}
                          </Td>
                        ))}
                      </tr>
                    ))}
                  </Table>
                </Card>
              ))}
          </Stack>
          {staff.may("edit-rates") && (
            <Card title="What it says">
              <Form action={saveNoticeAction} values={{ id: draft.id }}>
                <TextArea
                  name="message"
                  label="Message to customers"
                  rows={5}
                  defaultValue={message}
                  hint="Such as why the rates change, and when the board meets."
                />
                {schedules.map(
                  ({ code, name, unit, usages }) =>
                    unit && (
                      <TextField
                        key={code + usages.join()}
                        name={`usages.${code}`}
                        label={`${name}: usages`}
                        defaultValue={usages.join(" ")}
                        hint={`In ${unitName(unit)}, with spaces between. Blank takes the common ones.`}
                      />
                    ),
                )}
                <FormActions label="Update the notice" look="secondary" />
              </Form>
            </Card>
          )}
        </Columns>
      )}
    </>
  );
}

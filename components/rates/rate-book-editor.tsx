"use client";

import { type ReactNode, useState } from "react";
import { checkRateBookAction, readRateBookFileAction, saveRateBookAction } from "@/app/actions/rates";
import { TextArea, TextField } from "@/components/ui/fields";
import { Form, FormActions } from "@/components/ui/form";
import { Card, Stack } from "@/components/ui/page";
import { Table, Td, Th } from "@/components/ui/table";
import { useAction } from "@/components/ui/use-action";
import { DisabledUntilReady } from "@/components/ui/use-ready";
import { countOf } from "@/lib/core/words";
import type { RateBookChange } from "@/lib/rating/compare-rate-books";
import { LONGEST_RATE_BOOK } from "@/lib/rating/parse-rate-book";

export function RateBookEditor({ initialSource, revision }: { initialSource: string; revision: number }): ReactNode {
  const [draft, setDraft] = useState<{ source: string; changes?: RateBookChange[] }>({ source: initialSource });
  const [line, setLine] = useState(1);
  const [fileError, setFileError] = useState<string>();
  const readFile = useAction(readRateBookFileAction);

  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    if (file.size > LONGEST_RATE_BOOK) return setFileError("This file is too large to be a rate book.");
    const form = new FormData();
    form.set("file", file);
    const result = await readFile(form);
    setFileError(result.ok ? undefined : Object.values(result.errors).join(" "));
    if (result.ok) setDraft({ source: result.data ?? "" });
  }

  return (
    <Stack>
      <Card>
        <DisabledUntilReady>
          <Stack>
            <TextField
              name="file"
              label="Open a file (optional)"
              type="file"
              accept=".yaml,.yml,.txt"
              error={fileError}
              onChange={({ target }) => void open(target.files?.[0])}
              className="self-start file:mr-3 file:h-8 file:rounded-md file:border file:border-field/50 file:px-3 file:font-medium"
            />
            <Form
              action={checkRateBookAction}
              onSaved={(changes) => setDraft((now) => (now.source === draft.source ? { ...now, changes } : now))}
            >
              <TextArea
                name="source"
                label="Rate book"
                rows={22}
                wrap="off"
                spellCheck={false}
                className="font-mono text-xs!"
                hint={`The cursor is on line ${line}.`}
                value={draft.source}
                onChange={({ target }) => setDraft({ source: target.value })}
                onSelect={({ currentTarget: box }) =>
                  setLine(box.value.slice(0, box.selectionStart).split("\n").length)
                }
              />
              <FormActions label="Check and preview" look={draft.changes ? "secondary" : "primary"} />
            </Form>
          </Stack>
        </DisabledUntilReady>
      </Card>
      {draft.changes && (
        <Card
          title={`The rate book is valid, with ${countOf(draft.changes.length, "change")}`}
          description="Posted bills keep the rates that they were made with. A run in review must be recalculated."
          isFlush
        >
          {draft.changes.length > 0 && (
            <Table
              label="Changes"
              head={
                <>
                  <Th>Setting</Th>
                  <Th>Now</Th>
                  <Th>After saving</Th>
                </>
              }
            >
              {draft.changes.map(({ place, before, after }) => (
                <tr key={place}>
                  <Td className="text-muted">{place}</Td>
                  <Td>{before}</Td>
                  <Td className="font-medium">{after || "Removed"}</Td>
                </tr>
              ))}
            </Table>
          )}
          <Form
            action={saveRateBookAction}
            values={{ source: draft.source, basedOn: String(revision) }}
            className="border-t p-4"
          >
            <FormActions label="Save rate book" />
          </Form>
        </Card>
      )}
    </Stack>
  );
}

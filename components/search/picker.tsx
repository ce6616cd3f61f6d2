"use client";

import { Command } from "cmdk";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Field, type Labelled } from "@/components/ui/fields";
import type { SearchHit, SearchKind } from "@/lib/accounts/search";
import { SearchResults } from "./search-results";

/** A field that finds one record among very many. */
export function Picker({
  kind,
  initial = null,
  ...field
}: Labelled & { kind: SearchKind; initial?: SearchHit | null }): ReactNode {
  const [picked, setPicked] = useState(initial);
  const [text, setText] = useState("");
  return (
    <Field {...field}>
      {({ name, id, ...control }) => (
        <>
          <input type="hidden" name={name} value={picked?.id ?? ""} />
          {picked ? (
            <div className="flex min-h-9 items-center justify-between gap-2 rounded-md border bg-canvas py-1 pr-1 pl-2.5">
              <span className="min-w-0">
                {picked.title} <span className="text-xs text-muted">{picked.detail}</span>
              </span>
              <Button
                id={id}
                look="quiet"
                autoFocus={text !== ""}
                data-field={name}
                aria-label={`Change ${field.label}`}
                onClick={() => setPicked(null)}
              >
                Change
              </Button>
            </div>
          ) : (
            <Command label={field.label} shouldFilter={false}>
              <Command.Input
                {...control}
                value={text}
                onValueChange={setText}
                placeholder="Type to search"
                className="control"
              />
              <SearchResults kind={kind} text={text.trim()} onPick={setPicked} />
            </Command>
          )}
        </>
      )}
    </Field>
  );
}

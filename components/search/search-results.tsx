"use client";

import { Command } from "cmdk";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { useJson } from "@/components/ui/use-json";
import type { SearchHit, SearchKind } from "@/lib/accounts/search";

/** The list inside a `Command`. It offers nothing while an answer is on its way, so Enter cannot pick a stale hit. */
export function SearchResults({
  kind,
  text,
  onPick,
}: {
  kind: SearchKind;
  text: string;
  onPick: (hit: SearchHit) => void;
}): ReactNode {
  const { utility } = useParams<{ utility: string }>();
  const hits = useJson<SearchHit[]>(
    text ? `/u/${utility}/search?${new URLSearchParams({ kind, q: text }).toString()}` : null,
  );
  const status =
    hits === undefined
      ? "Searching…"
      : hits === null
        ? "The search did not answer. Reload the page."
        : `No ${kind} matches.`;
  return (
    <>
      <Command.List label="Matches" className="max-h-96 overflow-y-auto">
        {text &&
          hits?.map((hit) => (
            <Command.Item
              key={hit.id}
              value={hit.id}
              onSelect={() => onPick(hit)}
              className="mt-1 cursor-pointer rounded-md px-2.5 py-1.5 data-[selected=true]:bg-accent-tint"
            >
              <span className="block font-medium">{hit.title}</span>
              <span className="block text-xs text-muted">{hit.detail}</span>
            </Command.Item>
          ))}
      </Command.List>
      {text && !hits?.length && (
        <p role="status" className="px-2.5 py-3 text-muted">
          {status}
        </p>
      )}
    </>
  );
}

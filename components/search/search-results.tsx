"use client";

import { Command } from "cmdk";
import { useParams } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import type { SearchHit, SearchKind } from "@/lib/accounts/search";

type Answer = { text: string; hits: SearchHit[] | null };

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
  const [answer, setAnswer] = useState<Answer>({ text: "", hits: [] });

  useEffect(() => {
    if (!text) return;
    const request = new AbortController();
    fetch(`/u/${utility}/search?${new URLSearchParams({ kind, q: text }).toString()}`, { signal: request.signal })
      .then((response) => response.json())
      .then((hits: SearchHit[]) => setAnswer({ text, hits }))
      .catch(() => request.signal.aborted || setAnswer({ text, hits: null }));
    return () => request.abort();
  }, [utility, kind, text]);

  const hits = answer.text === text ? answer.hits : undefined;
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

"use client";

import { Command } from "cmdk";
import { Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import { useReady } from "@/components/ui/use-ready";
import { SearchResults } from "./search-results";

export function QuickSearch({ base }: { base: string }): ReactNode {
  const router = useRouter();
  const [text, setText] = useState<string | null>(null);

  useEffect(() => {
    function openOnShortcut(event: KeyboardEvent): void {
      if (event.key !== "k" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      setText("");
    }
    document.addEventListener("keydown", openOnShortcut);
    return () => document.removeEventListener("keydown", openOnShortcut);
  }, []);

  return (
    <>
      <button
        type="button"
        aria-label="Find an account"
        disabled={!useReady()}
        onClick={() => setText("")}
        className="flex h-9 items-center gap-2 rounded-md border bg-canvas px-2.5 text-muted hover:text-ink"
      >
        <Search className="size-4" aria-hidden />
        <span className="flex-1 text-left max-lg:hidden">Find an account</span>
        <kbd className="font-sans text-xs max-lg:hidden" aria-hidden>
          Ctrl K
        </kbd>
      </button>
      <Command.Dialog
        open={text !== null}
        onOpenChange={() => setText(null)}
        label="Find an account"
        shouldFilter={false}
        overlayClassName="fixed inset-0 z-40 bg-ink/40"
        contentClassName="fixed inset-x-3 top-[12vh] z-50 mx-auto max-w-xl rounded-xl bg-white p-3 shadow-xl"
      >
        <Command.Input
          value={text ?? ""}
          onValueChange={setText}
          placeholder="Name, address, account, parcel or meter"
          className="control h-11"
        />
        <SearchResults
          kind="account"
          text={text?.trim() ?? ""}
          onPick={({ id }) => {
            setText(null);
            router.push(`${base}/accounts/${id}`);
          }}
        />
      </Command.Dialog>
    </>
  );
}

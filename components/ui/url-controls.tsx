"use client";

import { Search } from "lucide-react";
import { useRouter, useSearchParams } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { withParams } from "@/lib/web/page-props";
import { type Options, SelectField } from "./fields";
import { useReady } from "./use-ready";

// Controls whose state lives in the address, so that a view can be reloaded, shared and gone back to.

export function SearchBox({ label, hint }: { label: string; hint: string }): ReactNode {
  const router = useRouter();
  const params = useSearchParams();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const isReady = useReady();
  useEffect(() => () => clearTimeout(timer.current), []);

  function search(text: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(
      () => router.replace(withParams(Object.fromEntries(params), { q: text.trim(), page: null }), { scroll: false }),
      200,
    );
  }

  return (
    <div className="relative w-full sm:w-84">
      <Search className="pointer-events-none absolute top-2.5 left-2.5 size-4 text-muted" aria-hidden />
      <input
        type="search"
        aria-label={label}
        placeholder={hint}
        disabled={!isReady}
        defaultValue={params.get("q") ?? ""}
        onChange={(event) => search(event.target.value)}
        className="control pl-8"
      />
    </div>
  );
}

interface UrlSelectProps {
  name: string;
  label: string;
  value: string;
  options: Options;
  /** Other parameters that no longer apply once this one changes. */
  resets?: string[];
}

export function UrlSelect({ resets = [], value, ...field }: UrlSelectProps): ReactNode {
  const router = useRouter();
  const params = useSearchParams();
  const cleared = Object.fromEntries(["page", ...resets].map((name) => [name, null]));
  return (
    <SelectField
      key={value}
      {...field}
      defaultValue={value}
      disabled={!useReady()}
      onChange={(event) =>
        router.push(withParams(Object.fromEntries(params), { ...cleared, [field.name]: event.target.value }))
      }
    />
  );
}

"use client";

import { useState, useTransition } from "react";
import { toast } from "sonner";
import { remedyExceptionsAction, saveReadingAction } from "@/app/actions/metering";
import { formDataOf, useAction } from "@/components/ui/use-action";
import { type CalendarDate, earlier } from "@/lib/core/dates";
import { countOf } from "@/lib/core/words";
import type { ExceptionRow } from "@/lib/metering/exceptions";

export const REMEDIES = {
  accept: { label: "Accept", key: "a", done: "accepted" },
  estimate: { label: "Estimate", key: "e", done: "estimated" },
  reread: { label: "Re-read", key: "r", done: "sent for a re-read" },
};
export type Remedy = keyof typeof REMEDIES;

interface Remedies {
  apply: (remedy: Remedy, rows: ExceptionRow[]) => void;
  correct: (row: ExceptionRow, value: string) => void;
  problems: string[];
  isPending: boolean;
}

export function useRemedies(today: CalendarDate): Remedies {
  const [sendRemedy, sendReading] = [useAction(remedyExceptionsAction), useAction(saveReadingAction)];
  const [problems, setProblems] = useState<string[]>([]);
  const [isPending, startTransition] = useTransition();

  async function apply(remedy: Remedy, rows: ExceptionRow[]): Promise<void> {
    const form = formDataOf({ remedy });
    for (const [index, { meterId, closesOn }] of rows.entries()) {
      form.set(`stops.${index}.meterId`, meterId);
      form.set(`stops.${index}.closesOn`, closesOn);
    }
    const result = await sendRemedy(form);
    setProblems(result.ok ? (result.data?.refusals ?? []) : Object.values(result.errors));
    if (result.ok && result.data?.done)
      toast.success(`${countOf(result.data.done, "reading")} ${REMEDIES[remedy].done}.`);
  }

  async function correct({ meterId, closesOn, readOn, serial }: ExceptionRow, value: string): Promise<void> {
    const result = await sendReading(
      formDataOf({ meterId, closesOn, readOn: readOn ?? earlier(closesOn, today), value }),
    );
    if (result.ok) toast.success(result.message);
    const errors = result.ok
      ? []
      : result.preview
        ? ["This would change a posted bill. Enter it on the account."]
        : Object.values(result.errors);
    setProblems(errors.map((error) => `Meter ${serial}: ${error}`));
  }

  return {
    apply: (remedy, rows) => startTransition(() => apply(remedy, rows)),
    correct: (row, value) => startTransition(() => correct(row, value)),
    problems,
    isPending,
  };
}

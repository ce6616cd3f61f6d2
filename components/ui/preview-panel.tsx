import type { ReactNode } from "react";
import { formatMoney } from "@/lib/core/money";
import { type Preview, REASON_INPUT } from "@/lib/web/action-result";
import { TextField } from "./fields";

const REASON_HINTS = {
  public: "The customer sees it on their statement.",
  internal: "Only staff see it, in the audit trail.",
};

export function PreviewPanel({ preview: { rows, outcomes, reason } }: { preview: Preview }): ReactNode {
  return (
    <>
      <section
        aria-label="What will happen"
        aria-live="polite"
        className="rounded-md border border-accent/30 bg-accent-tint/50 px-3 py-2"
      >
        <h3 className="font-semibold">What will happen</h3>
        <ul tabIndex={rows.length > 4 ? 0 : undefined} className="max-h-60 overflow-y-auto">
          {rows.map(({ label, detail, amount }, index) => (
            <li key={index} className="flex justify-between gap-4 py-1">
              <span className="min-w-0">
                {label}
                <span className="block text-xs text-muted">{detail}</span>
              </span>
              {amount && <span className="whitespace-nowrap">{formatMoney(amount)}</span>}
            </li>
          ))}
        </ul>
        {outcomes.map((outcome) => (
          <p key={outcome} className="mt-1 font-medium">
            {outcome}
          </p>
        ))}
      </section>
      {reason !== "none" && <TextField name={REASON_INPUT} label="Reason" hint={REASON_HINTS[reason]} autoFocus />}
    </>
  );
}

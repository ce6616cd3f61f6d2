"use client";

import { useParams } from "next/navigation";
import { useJson } from "@/components/ui/use-json";
import * as field from "@/lib/core/fields";
import type { Payoff } from "@/lib/ledger/payoff";

/** The payoff on a typed date, or what is wrong. Both are missing while the answer is on its way. */
export function usePayoff(accountId: string, typedDate: string): { payoff?: Payoff; error?: string } {
  const { utility } = useParams<{ utility: string }>();
  const date = field.date.safeParse(typedDate);
  const answer = useJson<Payoff | { error: string }>(
    date.success ? `/u/${utility}/accounts/${accountId}/payoff?date=${date.data}` : null,
  );
  if (!date.success) return { error: date.error.issues[0]?.message };
  if (answer === null) return { error: "Curbstop did not answer. Reload the page." };
  return answer && "error" in answer ? answer : { payoff: answer };
}

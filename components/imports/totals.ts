import { formatMoney } from "@/lib/core/money";
import type { ImportSummary } from "@/lib/imports/run-import";

/** The database keeps a JSON object's keys in an order of its own, so the parts are put back under their total. */
export function totalsOf({ amounts }: ImportSummary): [label: string, amount: string][] {
  const rank = (label: string): number => (label === "Deposits" ? 2 : label.startsWith("Of which") ? 1 : 0);
  return Object.entries(amounts)
    .sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b))
    .map(([label, amount]) => [label, formatMoney(amount)]);
}

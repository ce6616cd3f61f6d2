import type { ReactNode } from "react";
import { FieldRow } from "@/components/ui/fields";
import type { FactDefinitions } from "@/lib/rating/facts";
import type { RateBook } from "@/lib/rating/rate-book";
import { factsOf } from "@/lib/rating/references";
import { FactFields } from "./fact-fields";

/** Asks for whatever these fees need, such as an amount that the rate book leaves to the office. */
export function FeeFacts({ book, codes }: { book: RateBook; codes: string[] }): ReactNode {
  const facts: FactDefinitions = {};
  for (const fee of codes.flatMap((code) => book.fees[code] ?? [])) {
    for (const [name, fact] of Object.entries(factsOf(book, fee)))
      facts[name] =
        fact.type === "money" ? { ...fact, label: /\bfee\b/i.test(fee.name) ? fee.name : `${fee.name} fee` } : fact;
  }
  return (
    <FieldRow>
      <FactFields facts={facts} />
    </FieldRow>
  );
}

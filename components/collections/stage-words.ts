import { formatMoney } from "@/lib/core/money";
import { countOf } from "@/lib/core/words";
import type { Ladder } from "@/lib/rating/ladder";
import type { RateBook } from "@/lib/rating/rate-book";

export function describeStage(book: RateBook, { stages }: Ladder, index: number): string {
  const { days = 0, minimum_balance: minimum, fee } = stages[index] ?? {};
  const after = stages[index - 1]?.name.toLowerCase() ?? "due date";
  return [
    `${countOf(days, "day")} after the ${after}`,
    minimum?.gt("0.01") && `from ${formatMoney(minimum)}`,
    fee && book.fees[fee] && "with a fee",
  ]
    .filter(Boolean)
    .join(", ");
}

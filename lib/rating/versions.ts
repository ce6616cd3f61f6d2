import { type CalendarDate, type DateRange, addDays, formatDate, splitRange } from "@/lib/core/dates";
import { UserError } from "@/lib/core/errors";
import type { RateBook, RateVersion, Rider } from "./rate-book";

export interface VersionSpan {
  version: RateVersion;
  /** Null when pricing one whole period without dates. */
  range: DateRange | null;
}

export function versionOn(part: Rider, date: CalendarDate): RateVersion {
  const version = part.versions.findLast(({ effective }) => effective <= date);
  if (version) return version;
  const first = part.versions[0]?.effective ?? date;
  throw new UserError(
    `${part.name} has no rates for ${formatDate(date)}. Its first version takes effect on ${formatDate(first)}.`,
  );
}

/** The versions that price the days served, each with its days. Without dates, the newest. */
export function versionSpans(
  book: RateBook,
  part: Rider,
  isFee: boolean,
  served: DateRange | null,
  billedOn: CalendarDate | undefined,
): VersionSpan[] {
  const whole = (date: CalendarDate): VersionSpan[] => [{ version: versionOn(part, date), range: served }];
  const byBillDate = isFee || (part.versions_by ?? book.rules.versions_by) === "bill-date";

  if (!served) {
    if (billedOn && !byBillDate && part.versions.length > 1) {
      throw new UserError(
        `${part.name} goes by the dates of consumption, so give the period's first and last day (from and to).`,
      );
    }
    return whole(billedOn ?? "9999-12-31");
  }
  if (byBillDate) return whole(billedOn ?? addDays(served.to, 1));
  if (book.rules.rate_change === "first-day") return whole(served.from);
  if (book.rules.rate_change === "last-day") return whole(served.to);
  const changes = part.versions.map(({ effective }) => effective);
  return splitRange(served, changes).map((range) => ({ version: versionOn(part, range.from), range }));
}

import { own } from "@/lib/core/collections";
import { type DecimalLike, decimal } from "@/lib/core/decimal";
import { type Fee, type RateBook, feeUsedFor, findTariff } from "./rate-book";
import { factsOf } from "./references";

/** Whether charging this fee starts or changes something that must be followed up, such as a permit or an escrow. */
export function needsApplication(book: RateBook, code: string): boolean {
  const fee = own(book.fees, code);
  const extendsDeadline = Object.values(book.fees).some(({ escrow }) => escrow?.extension_fee === code);
  return (
    extendsDeadline ||
    Boolean(fee?.permit ?? fee?.escrow) ||
    ["development", "capacity-reservation"].includes(fee?.used_for ?? "")
  );
}

export const takesApplications = (book: RateBook): boolean =>
  Object.keys(book.fees).some((code) => needsApplication(book, code));

export const tracksCapacity = (book: RateBook): boolean =>
  Boolean(feeUsedFor(book, "tapping") ?? feeUsedFor(book, "capacity-reservation"));

/** The fees that an application's worksheet offers, by heading. The others are charged by the task that they belong to. */
export function worksheetFees(book: RateBook): [heading: string, codes: string[]][] {
  const tied = new Set([
    ...Object.values(book.fees).flatMap(({ permit, escrow }) => [permit?.reinspection_fee, escrow?.extension_fee]),
    ...Object.values(book.collections).flatMap(({ stages }) =>
      stages.flatMap(({ fee, reconnection_fee = [] }) => [fee, ...reconnection_fee]),
    ),
  ]);
  function headingOf([code, { permit, used_for, refundable }]: [string, Fee]): string | null {
    if (permit) return "Permits and inspections";
    if (used_for === "development") return "Development";
    if (used_for || tied.has(code)) return null;
    return refundable ? "Deposits" : "Other fees";
  }
  return ["Permits and inspections", "Development", "Deposits", "Other fees"]
    .map((heading): [string, string[]] => [
      heading,
      Object.entries(book.fees)
        .filter((entry) => headingOf(entry) === heading)
        .map(([code]) => code),
    ])
    .filter(([, codes]) => codes.length > 0);
}

/** The values of whichever of a fee's facts count EDUs. */
export function eduFacts(book: RateBook, code: string, edus: DecimalLike): Record<string, string> {
  const facts = Object.entries(factsOf(book, findTariff(book, code)));
  return Object.fromEntries(
    facts
      .filter(([name, { source }]) => name === "edu" || source?.endsWith("edus"))
      .map(([name]) => [name, decimal(edus).toFixed()]),
  );
}

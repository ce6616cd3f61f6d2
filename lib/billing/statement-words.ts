import { formatDate, formatRange } from "@/lib/core/dates";
import { decimal, formatNumber } from "@/lib/core/decimal";
import { formatMoney } from "@/lib/core/money";
import { formatVolume } from "@/lib/core/units";
import type { MeterUsage, ReadingRecord } from "@/lib/metering/measure";
import { METER_ROLE_NAMES } from "@/lib/metering/vocabulary";
import type { BillCorrection, BilledService, Statement } from "./statement";

// The wording that the page and the PDF share, so that they cannot drift apart.

export function amountDueWords({ amountDue, dueDate }: Statement): { label: string; value: string; note: string } {
  const amount = decimal(amountDue);
  if (amount.lt(0)) return { label: "Credit balance", value: formatMoney(amount.neg()), note: "Nothing to pay" };
  return {
    label: "Amount due",
    value: formatMoney(amount),
    note: amount.isZero() ? "Nothing to pay" : `Due ${formatDate(dueDate)}`,
  };
}

export function serviceCaption({ served, usage, usageUnit }: BilledService): string {
  return [formatRange(served), usage && usageUnit && formatVolume(usage, usageUnit)].filter(Boolean).join(" · ");
}

export function meterWords(meter: MeterUsage): { text: string; detail: string }[] {
  const reading = ({ value, readOn, kind }: ReadingRecord): { text: string; detail: string } => ({
    text: formatNumber(value, 0, 6),
    detail: formatDate(readOn) + (kind === "estimated" ? ", estimated" : ""),
  });
  const working = [
    meter.rolledOver && "dials rolled over",
    meter.multiplier !== "1" && `reading × ${formatNumber(meter.multiplier, 0, 6)}`,
  ];
  return [
    {
      text: meter.serial,
      detail: meter.isSubmeter
        ? "Billed to another account"
        : meter.role === "main"
          ? ""
          : METER_ROLE_NAMES[meter.role],
    },
    reading(meter.start),
    reading(meter.end),
    { text: formatVolume(meter.usage, meter.unit), detail: working.filter(Boolean).join(", ") },
  ];
}

export const METER_HEADINGS = ["Meter", "Previous reading", "Current reading", "Usage"];

export function payingWords({ issuer, pastDue, lateTerms }: Statement): string[] {
  const overdue =
    decimal(pastDue).gt(0) && `${formatMoney(pastDue)} of the amount due is already past due. Please pay that now.`;
  return [overdue, issuer.howToPay, ...lateTerms].filter((text): text is string => Boolean(text));
}

export function correctionWords({ postedOn, dueOn, reason, before, after, services }: BillCorrection): {
  title: string;
  text: string;
} {
  const difference = decimal(after).minus(before);
  const outcome = difference.gt(0)
    ? `The extra ${formatMoney(difference)} is due ${formatDate(dueOn)}.`
    : difference.lt(0)
      ? `${formatMoney(difference.neg())} was credited.`
      : "";
  const change =
    services.length > 0
      ? `Charges of ${formatMoney(before)} became ${formatMoney(after)}.`
      : `Charges of ${formatMoney(before)} were canceled.`;
  return {
    title: `${services.length > 0 ? "Corrected" : "Canceled"} on ${formatDate(postedOn)}`,
    text: `${change} ${outcome} Reason: ${reason}`,
  };
}

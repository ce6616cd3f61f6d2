import type { CalendarDate, DateRange } from "@/lib/core/dates";
import type { VolumeUnit } from "@/lib/core/units";
import type { Activity } from "@/lib/ledger/activity";
import type { MeterUsage } from "@/lib/metering/measure";
import type { RatedLine, RatingRequest } from "@/lib/rating/rate";

/** One service's part of a bill, the same in a draft and once posted. */
export interface BilledService {
  serviceId: string;
  name: string;
  schedule: string;
  period: DateRange;
  served: DateRange;
  usage: string | null;
  usageUnit: VolumeUnit | null;
  request: RatingRequest;
  meters: MeterUsage[];
  notes: string[];
  lines: RatedLine[];
  amount: string;
}

export interface Addressee {
  name: string;
  addressLines: string[];
  accountNumber: string;
  serviceAddress: string | null;
}

export interface Issuer {
  name: string;
  address: string;
  phone: string;
  email: string;
  howToPay: string;
}

export interface Balances {
  previousBalance: string;
  activity: Activity[];
  currentCharges: string;
  amountDue: string;
  /** The part of it that was already overdue. */
  pastDue: string;
}

/** Everything that the page and the PDF show. */
export interface Statement extends Balances {
  accountId: string;
  /** Null for a draft. */
  number: string | null;
  issuer: Issuer;
  addressee: Addressee;
  billDate: CalendarDate;
  dueDate: CalendarDate;
  period: DateRange;
  services: BilledService[];
  /** What happens if it is paid late. */
  lateTerms: string[];
  /** Changes made since it was issued, oldest first. */
  corrections: BillCorrection[];
}

export interface BillCorrection {
  postedOn: CalendarDate;
  dueOn: CalendarDate;
  reason: string;
  /** What the services that it replaces came to. */
  before: string;
  after: string;
  /** Empty if it only cancels. */
  services: BilledService[];
}

/** Each meter once, though it may feed several services. */
export function metersOn(services: BilledService[]): MeterUsage[] {
  const meters = services.flatMap((service) => service.meters);
  return [
    ...new Map(
      meters.map((meter) => [`${meter.meterId} ${meter.start.closesOn} ${meter.end.closesOn}`, meter]),
    ).values(),
  ];
}

import { type Office, scoped } from "@/lib/access/office";
import { unique } from "@/lib/core/collections";
import { fromDbDate } from "@/lib/core/dates";
import { found } from "@/lib/core/errors";
import { cents } from "@/lib/core/money";
import type { VolumeUnit } from "@/lib/core/units";
import type { Activity } from "@/lib/ledger/activity";
import type { MeterUsage } from "@/lib/metering/measure";
import type { BillRun, Db, InvoiceLine, InvoiceService, Prisma } from "@/lib/platform/database";
import { describePenalty } from "@/lib/rating/outline";
import type { RatingRequest } from "@/lib/rating/rate";
import { penaltyRuleFor } from "@/lib/rating/rate-book";
import { rateBookById } from "@/lib/utilities/rate-books";
import type { Addressee, BilledService, Issuer, Statement } from "./statement";
import { issuerOf, withStatementHeads } from "./statement-heads";
import { periodOf } from "./unbilled";

async function termsOf(
  db: Db,
  run: BillRun,
  services: BilledService[],
): Promise<Pick<Statement, "period" | "lateTerms">> {
  const { book } = await rateBookById(db, run.rateBookId);
  const rules = services.flatMap(({ schedule }) => penaltyRuleFor(book, schedule) ?? []);
  return { period: periodOf(run), lateTerms: unique(rules.map((rule) => `${rule.label}: ${describePenalty(rule)}.`)) };
}

export function billedServiceOf(stored: InvoiceService & { lines: InvoiceLine[] }): BilledService {
  const request = stored.request as unknown as RatingRequest;
  const served = { from: fromDbDate(stored.servedFrom), to: fromDbDate(stored.servedTo) };
  return {
    serviceId: stored.serviceId,
    name: stored.name,
    schedule: stored.schedule,
    period: request.period ?? served,
    served,
    request,
    usage: stored.usage?.toFixed() ?? null,
    usageUnit: stored.usageUnit as VolumeUnit | null,
    meters: stored.meters as unknown as MeterUsage[],
    notes: stored.notes,
    amount: cents(stored.amount),
    lines: stored.lines.map(({ label, explanation, component, quantity, unit, amount, version }) => ({
      label,
      explanation,
      component,
      unit,
      quantity: quantity?.toFixed() ?? null,
      amount: cents(amount),
      version: fromDbDate(version),
    })),
  };
}

/** A posted bill exactly as it was issued. `where` must confine it to what the reader may see. */
export async function readStatement(db: Db, where: Prisma.InvoiceWhereInput): Promise<Statement> {
  const inOrder = { orderBy: { position: "asc" } } as const;
  const invoice = found(
    await db.invoice.findFirst({
      where,
      include: { run: true, services: { ...inOrder, include: { lines: inOrder } } },
    }),
    "bill",
  );
  const services = invoice.services.map(billedServiceOf);
  return {
    ...(await termsOf(db, invoice.run, services)),
    accountId: invoice.accountId,
    number: invoice.number,
    issuer: invoice.run.issuer as unknown as Issuer,
    addressee: invoice.addressee as unknown as Addressee,
    billDate: fromDbDate(invoice.billDate),
    dueDate: fromDbDate(invoice.dueDate),
    previousBalance: cents(invoice.previousBalance),
    activity: invoice.activity as unknown as Activity[],
    currentCharges: cents(invoice.currentCharges),
    amountDue: cents(invoice.amountDue),
    services,
  };
}

/** A draft as the customer would see it if it were posted now. */
export async function previewStatement(office: Office, runId: string, accountId: string): Promise<Statement> {
  const { db } = office;
  const run = found(await db.billRun.findFirst(scoped(office, runId)), "bill run");
  const draft = found(await db.draft.findUnique({ where: { runId_accountId: { runId, accountId } } }), "draft");
  const [preview] = await withStatementHeads(db, [{ accountId, total: cents(found(draft.total, "draft")) }]);
  const services = draft.services as unknown as BilledService[];
  return {
    ...found(preview, "draft").head,
    ...(await termsOf(db, run, services)),
    accountId,
    services,
    number: null,
    issuer: issuerOf(office.utility),
    billDate: fromDbDate(run.billDate),
    dueDate: fromDbDate(run.dueDate),
  };
}

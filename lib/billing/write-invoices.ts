import type { Office } from "@/lib/access/office";
import { own } from "@/lib/core/collections";
import { formatPeriod, fromDbDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { found } from "@/lib/core/errors";
import { markStated } from "@/lib/ledger/activity";
import { fundsOf } from "@/lib/ledger/funds";
import { postCharges } from "@/lib/ledger/post";
import { type BillRun, copyRows, newId } from "@/lib/platform/database";
import { penaltyRuleFor } from "@/lib/rating/rate-book";
import { rateBookById } from "@/lib/utilities/rate-books";
import type { BilledService } from "./statement";
import { withStatementHeads } from "./statement-heads";

export interface Bill {
  accountId: string;
  total: string;
  services: BilledService[];
}

/** Writes invoices, their lines and their charges with COPY. The caller holds the accounts' locks. */
export async function writeInvoices(office: Office, run: BillRun, bills: Bill[]): Promise<void> {
  const { db } = office;
  const utilityId = office.utility.id;
  const [billDate, dueDate] = [fromDbDate(run.billDate), fromDbDate(run.dueDate)];
  const invoices = (await withStatementHeads(db, bills)).map((bill) => ({ ...bill, id: newId() }));
  const services = invoices.flatMap(({ id: invoiceId, accountId, services }) =>
    services.map((service, position) => ({ id: newId(), invoiceId, accountId, position, service })),
  );

  await copyRows(
    db,
    "invoice",
    invoices.map(({ id, accountId, head }) => ({
      ...head,
      id,
      utilityId,
      accountId,
      runId: run.id,
      billDate,
      dueDate,
      number: `${head.addressee.accountNumber}-${head.sequence}`,
      addressee: JSON.stringify(head.addressee),
      activity: JSON.stringify(head.activity),
    })),
  );
  await copyRows(
    db,
    "invoice_service",
    services.map(({ service, ...keys }) => ({
      ...keys,
      utilityId,
      revision: 1,
      serviceId: service.serviceId,
      name: service.name,
      schedule: service.schedule,
      periodFrom: service.period.from,
      servedFrom: service.served.from,
      servedTo: service.served.to,
      usage: service.usage,
      usageUnit: service.usageUnit,
      notes: service.notes,
      amount: service.amount,
      request: JSON.stringify(service.request),
      meters: JSON.stringify(service.meters),
    })),
  );
  await copyRows(
    db,
    "invoice_line",
    services.flatMap(({ id, service }) =>
      service.lines.map((line, position) => ({ ...line, utilityId, invoiceServiceId: id, position })),
    ),
  );
  await markStated(db, invoices, dueDate);

  const { book } = await rateBookById(db, run.rateBookId);
  const funds = await fundsOf(office);
  await postCharges(
    office,
    services
      .filter(({ service }) => decimal(service.amount).gt(0))
      .map(({ id, invoiceId, accountId, service }) => ({
        id: newId(),
        accountId,
        kind: "service",
        explanation: "",
        amount: service.amount,
        effectiveOn: billDate,
        dueOn: dueDate,
        fundId: funds.byCode(found(own(book.schedules, service.schedule), "schedule").fund).id,
        label: `${service.name}, ${formatPeriod(service.period)}`,
        statementId: invoiceId,
        invoiceServiceId: id,
        awaitsPenalty: penaltyRuleFor(book, service.schedule) !== null,
      })),
  );
}

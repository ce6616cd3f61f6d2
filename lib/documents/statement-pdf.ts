import { type Statement, metersOn } from "@/lib/billing/statement";
import { METER_HEADINGS, amountDueWords, meterWords, serviceCaption } from "@/lib/billing/statement-words";
import { formatDate, formatRange } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import { drawLetterhead } from "./letterhead";
import { INK, Pdf } from "./pdf";

function drawSummary(pdf: Pdf, statement: Statement): void {
  const { serviceAddress } = statement.addressee;
  pdf.heading("Account summary", serviceAddress ? `Service at ${serviceAddress}` : "");
  pdf.amountRow("Previous balance", formatMoney(statement.previousBalance));
  for (const { date, label, explanation, amount } of statement.activity)
    pdf.amountRow(`${label} · ${formatDate(date)}`, formatMoney(amount), explanation);
  pdf.amountRow("Current charges", formatMoney(statement.currentCharges));
  pdf.totalRow("Amount due", formatMoney(statement.amountDue));
}

function drawReadings(pdf: Pdf, statement: Statement): void {
  const meters = metersOn(statement);
  if (meters.length === 0) return;
  const column = (index: number) => ({ share: 0.25, align: index === 0 ? "left" : "right" }) as const;
  pdf.heading("Readings");
  pdf.row(METER_HEADINGS.map((text, index) => ({ text, size: 8, color: INK.muted, ...column(index) })));
  for (const meter of meters) pdf.row(meterWords(meter).map((words, index) => ({ ...words, ...column(index) })));
}

export function statementPdf(statement: Statement): Promise<Uint8Array<ArrayBuffer>> {
  const { issuer, addressee, number } = statement;
  const name = number ? `Bill ${number}` : "Draft bill";
  const pdf = new Pdf(`${issuer.name}: ${name}`);
  drawLetterhead(pdf, {
    issuer,
    title: number ? "Statement" : "Draft, not a bill",
    facts: [
      ["Account", addressee.accountNumber],
      ["Bill", number ?? "Draft"],
      ["Bill date", formatDate(statement.billDate)],
      ["Period", formatRange(statement.period)],
    ],
    addressee: [addressee.name, ...addressee.addressLines],
    highlight: amountDueWords(statement),
  });
  drawSummary(pdf, statement);
  drawReadings(pdf, statement);

  for (const service of statement.services) {
    pdf.heading(service.name, serviceCaption(service));
    for (const note of service.notes) pdf.paragraph(note, { size: 8.5, color: INK.muted });
    for (const line of service.lines) pdf.amountRow(line.label, formatMoney(line.amount), line.explanation);
    pdf.totalRow(`${service.name} total`, formatMoney(service.amount));
  }

  const terms = [issuer.howToPay, ...statement.lateTerms].filter(Boolean);
  if (terms.length > 0) pdf.heading("Paying this bill");
  for (const text of terms) pdf.paragraph(text, { size: 8.5 });
  return pdf.finish(`${issuer.name} · Account ${addressee.accountNumber} · ${name}`);
}

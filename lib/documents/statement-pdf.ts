import { type BilledService, type Statement, metersOn } from "@/lib/billing/statement";
import {
  METER_HEADINGS,
  amountDueWords,
  correctionWords,
  meterWords,
  payingWords,
  serviceCaption,
} from "@/lib/billing/statement-words";
import { formatDate, formatRange } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import { drawLetterhead } from "./letterhead";
import { INK, Pdf, type PdfBytes } from "./pdf";

function drawSummary(pdf: Pdf, statement: Statement): void {
  const { serviceAddress } = statement.addressee;
  pdf.heading("Account summary", serviceAddress ? `Service at ${serviceAddress}` : "");
  pdf.amountRow("Previous balance", formatMoney(statement.previousBalance));
  for (const { date, label, explanation, amount } of statement.activity)
    pdf.amountRow(`${label} · ${formatDate(date)}`, formatMoney(amount), explanation);
  pdf.amountRow("Current charges", formatMoney(statement.currentCharges));
  pdf.totalRow("Amount due", formatMoney(statement.amountDue));
}

function drawServices(pdf: Pdf, services: BilledService[]): void {
  const meters = metersOn(services);
  if (meters.length > 0) {
    pdf.heading("Readings");
    pdf.table(METER_HEADINGS, meters.map(meterWords));
  }
  for (const service of services) {
    pdf.heading(service.name, serviceCaption(service));
    for (const note of service.notes) pdf.paragraph(note, { size: 8.5, color: INK.muted });
    for (const line of service.lines) pdf.amountRow(line.label, formatMoney(line.amount), line.explanation);
    pdf.totalRow(`${service.name} total`, formatMoney(service.amount));
  }
}

export function statementPdf(statement: Statement): Promise<PdfBytes> {
  const { issuer, addressee, number } = statement;
  const name = number ? `Bill ${number}` : "Draft bill";
  const pdf = new Pdf(`${issuer.name}: ${name}`);
  drawLetterhead(pdf, {
    issuer,
    title: number ? "Statement" : "Draft, not a bill",
    facts: {
      Account: addressee.accountNumber,
      Bill: number,
      "Bill date": formatDate(statement.billDate),
      Period: formatRange(statement.period),
    },
    addressee: [addressee.name, ...addressee.addressLines],
    highlight: amountDueWords(statement),
  });
  if (statement.corrections.length > 0)
    pdf.paragraph("This is the bill as it was issued. It has since been changed: see the pages that follow.", {
      bold: true,
    });
  drawSummary(pdf, statement);
  drawServices(pdf, statement.services);

  const terms = payingWords(statement);
  if (terms.length > 0) pdf.heading("Paying this bill");
  for (const text of terms) pdf.paragraph(text, { size: 8.5 });

  for (const correction of statement.corrections) {
    const { title, text } = correctionWords(correction);
    pdf.newPage();
    pdf.paragraph(title, { size: 15, bold: true });
    pdf.paragraph(text);
    drawServices(pdf, correction.services);
  }
  return pdf.finish(`${issuer.name} · Account ${addressee.accountNumber} · ${name}`);
}

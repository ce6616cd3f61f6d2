import { formatCode } from "@/lib/access/enrollment";
import { type BilledService, type Statement, metersOn } from "@/lib/billing/statement";
import {
  METER_HEADINGS,
  amountDueWords,
  amountToPay,
  circumstanceWords,
  correctionWords,
  lateAmountWords,
  meterWords,
  payingWords,
  serviceCaption,
  summaryRows,
} from "@/lib/billing/statement-words";
import { formatDate, formatRange } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import { unitName } from "@/lib/core/units";
import { drawLetterhead } from "./letterhead";
import { STUB_TOP, drawPaymentStub } from "./payment-stub";
import { INK, PAGE, Pdf, type PdfBytes, WIDTH } from "./pdf";
import { CHART_HEIGHT, drawUsageChart } from "./usage-chart";

const MAIN_WIDTH = 330;
const SIDE = { left: PAGE.left + MAIN_WIDTH + 22, width: WIDTH - MAIN_WIDTH - 22 };
const FIRST_PAGE_BOTTOM = STUB_TOP - 8;
const SMALL = { size: 8 };

/** Something for the narrow column. What does not fit there follows the charges. */
interface Aside {
  title: string;
  height: number;
  draw: () => void;
}

function asidesOf(pdf: Pdf, statement: Statement): Aside[] {
  const { usageHistory, issuer } = statement;
  const words = (title: string, texts: string[]): Aside[] =>
    texts.length > 0
      ? [
          {
            title,
            height: texts.reduce((height, text) => height + pdf.heightOf(text, SIDE.width, SMALL) + 2 * pdf.padding, 0),
            draw: () => texts.forEach((text) => pdf.paragraph(text, SMALL)),
          },
        ]
      : [];
  return [
    ...(usageHistory
      ? [
          {
            title: `Usage, in ${unitName(usageHistory.unit)}`,
            height: CHART_HEIGHT,
            draw: () => drawUsageChart(pdf, usageHistory),
          },
        ]
      : []),
    ...words("A message from us", issuer.message ? [issuer.message] : []),
    ...words("Paying this bill", payingWords(statement)),
  ];
}

function drawServices(pdf: Pdf, services: BilledService[]): void {
  const meters = metersOn(services);
  if (meters.length > 0) {
    pdf.heading("Readings");
    pdf.table(METER_HEADINGS, meters.map(meterWords));
  }
  for (const service of services) {
    pdf.heading(service.name, serviceCaption(service));
    for (const note of service.notes) pdf.paragraph(note, { size: 7.5, color: INK.muted });
    for (const line of service.lines) pdf.amountRow(line.label, formatMoney(line.amount), line.explanation);
    pdf.totalRow(`${service.name} total`, formatMoney(service.amount));
  }
}

function drawAmounts(pdf: Pdf, statement: Statement): void {
  pdf.heading("Account summary", statement.addressee.serviceAddress ?? "");
  for (const { label, amount, detail } of summaryRows(statement)) pdf.amountRow(label, formatMoney(amount), detail);
  pdf.totalRow("Amount due", formatMoney(amountToPay(statement)));
  drawServices(pdf, statement.services);
}

/** Draws from the top of the current page. The stub is on the first, and whatever does not fit above it goes on. */
export function drawStatement(pdf: Pdf, statement: Statement): void {
  const { issuer, addressee, number, logo } = statement;
  const late = lateAmountWords(statement);
  drawLetterhead(pdf, {
    issuer,
    logo,
    title: number ? "Statement" : "Draft, not a bill",
    facts: {
      Account: addressee.accountNumber,
      "Bill date": formatDate(statement.billDate),
      Period: formatRange(statement.period),
      "Sign-up code": formatCode(statement.portalCode),
    },
    addressee: [addressee.name, ...addressee.addressLines],
    highlight: { ...amountDueWords(statement), footnote: late ? `${late.label}: ${late.value}` : undefined },
  });
  drawPaymentStub(pdf, statement);
  pdf.bottom = FIRST_PAGE_BOTTOM;
  for (const { title, text } of circumstanceWords(statement)) pdf.callout(title, text);

  const main = { left: PAGE.left, width: MAIN_WIDTH, y: pdf.y };
  Object.assign(pdf, main);
  pdf.fit(() => drawAmounts(pdf, statement));
  Object.assign(pdf, SIDE);
  const overflow = asidesOf(pdf, statement).filter(({ title, height, draw }) => {
    if (pdf.y + Math.max(height, 30) + 32 > pdf.bottom) return true;
    pdf.heading(title);
    draw();
    return false;
  });
  Object.assign(pdf, main);
  drawAmounts(pdf, statement);
  for (const { title, height, draw } of overflow) {
    pdf.keep(height + 32);
    pdf.heading(title);
    draw();
  }
  for (const correction of statement.corrections) {
    const { title, text } = correctionWords(correction);
    pdf.newPage();
    pdf.paragraph(title, { size: 15, bold: true });
    pdf.paragraph(text);
    drawServices(pdf, correction.services);
  }
  pdf.endPart(`${issuer.name} · Account ${addressee.accountNumber} · ${number ? `Bill ${number}` : "Draft bill"}`);
}

export function statementPdf(statement: Statement): Promise<PdfBytes> {
  const pdf = new Pdf(`${statement.issuer.name}: ${statement.number ? `Bill ${statement.number}` : "Draft bill"}`);
  drawStatement(pdf, statement);
  return pdf.finish();
}

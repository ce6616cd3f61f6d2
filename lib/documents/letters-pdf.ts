import type { Letter } from "@/lib/collections/letters";
import { formatDate } from "@/lib/core/dates";
import { formatMoney } from "@/lib/core/money";
import type { Logo } from "@/lib/platform/database";
import { drawLetterhead } from "./letterhead";
import { Pdf, type PdfBytes } from "./pdf";

const COPY_NOTES = {
  Customer: "",
  Owner: "This is a copy for you as the property's owner.",
  Occupant: "This is a copy for whoever lives or works at the property, since the service there may be affected.",
};

function drawCopy(pdf: Pdf, letter: Letter, { role, lines }: Letter["copies"][number], logo: Logo | null): void {
  const { issuer, payBy } = letter;
  drawLetterhead(pdf, {
    issuer,
    logo,
    title: letter.title,
    facts: { Account: letter.accountNumber, Customer: letter.customer, Date: formatDate(letter.issuedOn) },
    addressee: lines,
    highlight: {
      label: "Amount to pay",
      value: formatMoney(letter.total),
      note: payBy ? `Pay by ${formatDate(payBy)}` : "Due now",
    },
  });
  pdf.y += 16;
  pdf.paragraph(COPY_NOTES[role], { size: 10.5, bold: true });
  pdf.paragraph(letter.text, { size: 10.5 });
  pdf.heading("What is owed", letter.serviceAddress ? `Service at ${letter.serviceAddress}` : "");
  for (const { label, dueOn, amount } of letter.items)
    pdf.amountRow(dueOn ? `${label} · due ${formatDate(dueOn)}` : label, formatMoney(amount));
  pdf.totalRow("Amount to pay", formatMoney(letter.total));
  if (issuer.howToPay) pdf.heading("How to pay");
  pdf.paragraph(issuer.howToPay, { size: 8.5 });
}

/** Every copy of every letter, each from a new page. Pages are not numbered, since they go to different people. */
export function lettersPdf(title: string, letters: Letter[], logo: Logo | null): Promise<PdfBytes> {
  const pdf = new Pdf(title);
  letters
    .flatMap((letter) => letter.copies.map((copy) => ({ letter, copy })))
    .forEach(({ letter, copy }, index) => {
      if (index > 0) pdf.newPage();
      drawCopy(pdf, letter, copy, logo);
    });
  return pdf.finish();
}

import type { Issuer } from "@/lib/billing/statement";
import { INK, PAGE, type Pdf } from "./pdf";

export interface Letterhead {
  issuer: Issuer;
  title: string;
  /** Shown under the title. Blank ones are left out. */
  facts: Record<string, string | null | undefined>;
  addressee: string[];
  /** The one figure that the reader looks for. */
  highlight?: { label: string; value: string; note: string };
}

const RIGHT_COLUMN = { x: 366, width: PAGE.right - 366 };
// Where the window of a #10 envelope falls on a letter folded in three.
const WINDOW = { x: 72, y: 150, width: 270 };

/** Gives where it ends. */
export function drawIssuer(pdf: Pdf, issuer: Issuer): number {
  const belowName = pdf.textAt(issuer.name, PAGE.left, PAGE.top, 300, {
    size: issuer.name.length > 36 ? 12 : 15,
    bold: true,
    color: INK.accent,
  });
  const contacts = [issuer.address, [issuer.phone, issuer.email].filter(Boolean).join(" · ")]
    .filter(Boolean)
    .join("\n");
  return pdf.textAt(contacts, PAGE.left, belowName + 3, 300, { size: 8.5, color: INK.muted });
}

export function drawLetterhead(pdf: Pdf, { issuer, title, facts, addressee, highlight }: Letterhead): void {
  const belowContacts = drawIssuer(pdf, issuer);
  const { x, width } = RIGHT_COLUMN;
  let y = pdf.textAt(title, x, PAGE.top, width, { size: 15, bold: true }) + 4;
  for (const [label, value] of Object.entries(facts)) {
    if (!value) continue;
    pdf.textAt(label, x, y, 70, { size: 8.5, color: INK.muted });
    y = pdf.textAt(value, x + 70, y, width - 70, { size: 8.5, align: "right" }) + 2;
  }
  if (highlight) {
    y = Math.max(y + 8, WINDOW.y - 12);
    pdf.panel(x, y, width, 72);
    pdf.textAt(highlight.label, x + 12, y + 10, width - 24, { size: 8.5, color: INK.muted });
    pdf.textAt(highlight.value, x + 12, y + 22, width - 24, {
      size: highlight.value.length > 13 ? 15 : 21,
      bold: true,
    });
    pdf.textAt(highlight.note, x + 12, y + 51, width - 24, { size: 9, bold: true, color: INK.accent });
    y += 72;
  }
  const belowAddress = pdf.textAt(
    addressee.join("\n"),
    WINDOW.x,
    Math.max(WINDOW.y, belowContacts + 12),
    WINDOW.width,
    { size: 10.5 },
  );
  pdf.y = Math.max(y, belowAddress, 212) + 4;
}

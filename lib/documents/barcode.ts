import JsBarcode from "jsbarcode";
import type { Pdf } from "./pdf";

/** Code 128 as a string of 1 for a bar and 0 for a space. Null for text that a scanner could not type. */
export function barsOf(text: string): string | null {
  if (!/^[ -~]+$/.test(text)) return null;
  const barcode: { encodings?: { data: string }[] } = {};
  JsBarcode(barcode, text, { format: "CODE128" });
  return barcode.encodings?.map(({ data }) => data).join("") ?? null;
}

// Narrower bars than this are beyond an office printer and a hand scanner.
const BAR_POINTS = { usual: 1, least: 0.55 };

export function drawBarcode(pdf: Pdf, text: string, x: number, y: number, widest: number, height: number): void {
  const bars = barsOf(text);
  const unit = Math.min(BAR_POINTS.usual, widest / (bars?.length ?? 1));
  if (!bars || unit < BAR_POINTS.least) return;
  for (const { index, 0: run } of bars.matchAll(/1+/g))
    pdf.box(x + index * unit, y, run.length * unit, height, "#000000");
}

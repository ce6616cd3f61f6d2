import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { dependencyFile } from "@/lib/platform/settings";

export const INK = { text: "#17212b", muted: "#55626f", rule: "#d5dbe1", accent: "#0b5f7a", tint: "#eef5f8" };

/** US Letter, in points. */
export const PAGE = { left: 54, right: 558, top: 48, bottom: 730 };
export const WIDTH = PAGE.right - PAGE.left;

export type PdfBytes = Uint8Array<ArrayBuffer>;

export interface TextStyle {
  size?: number;
  bold?: boolean;
  color?: string;
  align?: "left" | "right" | "center";
}

export interface Cell extends TextStyle {
  text: string;
  /** A share of the row's width. */
  share: number;
  /** A smaller line beneath. */
  detail?: string;
}

const fontFiles = new Map<string, Buffer>();

function fontFile(weight: string): Buffer {
  const bytes =
    fontFiles.get(weight) ?? readFileSync(dependencyFile("@expo-google-fonts/inter", `${weight}/Inter_${weight}.ttf`));
  fontFiles.set(weight, bytes);
  return bytes;
}

const DETAIL: TextStyle = { size: 8, color: INK.muted };

/** A document that flows down the page. Every PDF is drawn with it, so they share one look. */
export class Pdf {
  /** Where the next row goes. */
  y = PAGE.top;
  private readonly document: PDFKit.PDFDocument;

  constructor(title: string) {
    this.document = new PDFDocument({
      size: "LETTER",
      margin: 0,
      bufferPages: true,
      lang: "en-US",
      info: { Title: title },
    });
    this.document.registerFont("regular", fontFile("400Regular")).registerFont("bold", fontFile("600SemiBold"));
  }

  private styled({ size = 9.5, bold, color = INK.text }: TextStyle): PDFKit.PDFDocument {
    return this.document
      .font(bold ? "bold" : "regular")
      .fontSize(size)
      .fillColor(color);
  }

  heightOf(text: string, width: number, style: TextStyle = {}): number {
    return text ? this.styled(style).heightOfString(text, { width }) : 0;
  }

  /** Draws at a fixed place, and returns where the text ends. */
  textAt(text: string, x: number, y: number, width: number, style: TextStyle = {}): number {
    this.styled(style).text(text, x, y, { width, align: style.align });
    return y + this.heightOf(text, width, style);
  }

  panel(x: number, y: number, width: number, height: number): void {
    this.document.roundedRect(x, y, width, height, 6).fill(INK.tint);
  }

  newPage(): void {
    this.document.addPage();
    this.y = PAGE.top;
  }

  /** Starts a new page unless this much room is left. */
  keep(height: number): void {
    if (this.y + height > PAGE.bottom) this.newPage();
  }

  rule(color = INK.rule): void {
    this.document.moveTo(PAGE.left, this.y).lineTo(PAGE.right, this.y).lineWidth(0.6).stroke(color);
  }

  paragraph(text: string, style: TextStyle = {}): void {
    if (text) this.row([{ text, share: 1, ...style }]);
  }

  heading(text: string, aside = ""): void {
    this.y += 12;
    this.keep(56);
    this.row([
      { text, share: 0.55, bold: true, size: 10.5, color: INK.accent },
      { text: aside, share: 0.45, align: "right", ...DETAIL, size: 8.5 },
    ]);
    this.rule(INK.accent);
    this.y += 1;
  }

  /** A row is never split across pages. */
  row(cells: Cell[]): void {
    const padding = 2.5;
    const heightOfCell = (cell: Cell): number =>
      this.heightOf(cell.text, cell.share * WIDTH, cell) + this.heightOf(cell.detail ?? "", cell.share * WIDTH, DETAIL);
    const height = Math.max(...cells.map(heightOfCell)) + 2 * padding;
    this.keep(height);
    let x = PAGE.left;
    for (const cell of cells) {
      const below = this.textAt(cell.text, x, this.y + padding, cell.share * WIDTH, cell);
      if (cell.detail) this.textAt(cell.detail, x, below, cell.share * WIDTH, { ...DETAIL, align: cell.align });
      x += cell.share * WIDTH;
    }
    this.y += height;
  }

  amountRow(label: string, amount: string, detail?: string): void {
    this.row([
      { text: label, detail, share: 0.8 },
      { text: amount, share: 0.2, align: "right" },
    ]);
  }

  totalRow(label: string, amount: string): void {
    this.keep(20);
    this.y += 1;
    this.rule();
    this.row([
      { text: label, share: 0.75, bold: true },
      { text: amount, share: 0.25, align: "right", bold: true },
    ]);
  }

  /** Equal columns: the first at the left, the others at the right. */
  table(headings: string[], rows: (string | Pick<Cell, "text" | "detail">)[][], { isRuled = false } = {}): void {
    const column = (index: number): Pick<Cell, "share" | "align"> => ({
      share: 1 / headings.length,
      align: index === 0 ? "left" : "right",
    });
    this.row(headings.map((text, index) => ({ text, ...DETAIL, ...column(index) })));
    for (const cells of rows) {
      if (isRuled) this.rule();
      this.row(
        cells.map((cell, index) => ({ ...(typeof cell === "string" ? { text: cell } : cell), ...column(index) })),
      );
    }
  }

  /** With a footer, every page gets it and its number. */
  async finish(footer?: string): Promise<PdfBytes> {
    const { count } = this.document.bufferedPageRange();
    for (let page = 0; footer && page < count; page += 1) {
      this.document.switchToPage(page);
      this.textAt(footer, PAGE.left, 748, WIDTH - 80, DETAIL);
      this.textAt(`Page ${page + 1} of ${count}`, PAGE.right - 80, 748, 80, { ...DETAIL, align: "right" });
    }
    this.document.end();
    return new Uint8Array(await buffer(this.document));
  }
}

import { groupBy } from "@/lib/core/collections";
import { toCsv } from "@/lib/core/csv";
import type { SheetRow } from "@/lib/metering/reading-sheet";
import { METER_ROLE_NAMES } from "@/lib/metering/vocabulary";
import { INK, Pdf, type PdfBytes } from "./pdf";

/** Each route starts a page, so that readers can divide them. */
export function routeSheetPdf(title: string, rows: SheetRow[]): Promise<PdfBytes> {
  const pdf = new Pdf(title);
  for (const [index, [route, stops]] of [...groupBy(rows, (row) => row.route)].entries()) {
    if (index > 0) pdf.newPage();
    pdf.paragraph(route || "No route", { size: 15, bold: true });
    pdf.paragraph("Read by ______________________     Date ______________", { color: INK.muted });
    pdf.heading("Address and meter", "Previous reading, and new");
    for (const { stop, street, customer, accountNumber, serial, role, previous } of stops) {
      pdf.row([
        { text: stop?.toString() ?? "", share: 0.07 },
        { text: street ?? customer, detail: `${accountNumber} · ${customer}`, share: 0.36 },
        { text: serial, detail: role === "main" ? undefined : METER_ROLE_NAMES[role], share: 0.2 },
        { text: previous, share: 0.15, align: "right" },
        { text: "________________", share: 0.22, align: "right" },
      ]);
    }
  }
  if (rows.length === 0) pdf.paragraph("No meters to read.");
  return pdf.finish(title);
}

/** With its last two columns filled in, the file imports as readings. */
export function handheldCsv(rows: SheetRow[]): string {
  return toCsv([
    ["Route", "Stop", "Account", "Customer", "Address", "Meter", "Previous", "Date", "Reading"],
    ...rows.map(({ route, stop, accountNumber, customer, street, serial, previous }) => [
      route,
      stop?.toString() ?? "",
      accountNumber,
      customer,
      street ?? "",
      serial,
      previous.replaceAll(",", ""),
      "",
      "",
    ]),
  ]);
}

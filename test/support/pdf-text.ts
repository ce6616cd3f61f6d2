import { extractText } from "unpdf";

export async function pdfText(bytes: Uint8Array) {
  const { text, totalPages } = await extractText(new Uint8Array(bytes));
  return { text: text.join(" ").replace(/\s+/g, " "), pages: totalPages };
}

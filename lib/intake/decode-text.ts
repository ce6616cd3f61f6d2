import iconv from "iconv-lite";
import { UserError } from "@/lib/core/errors";

function utf16Order(bytes: Buffer): "utf-16le" | "utf-16be" | null {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return null;
}

function decodeBytes(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) return iconv.decode(bytes, order);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // What Excel and Notepad save on a US Windows machine. Any bytes decode as it, so unlikely results are refused.
    const text = iconv.decode(bytes, "windows-1252");
    const garbled = /[ÃÂ][\u0080-\u00bf]|â€|[^\0-\x7f]{5}/.exec(text);
    if (!garbled) return text;
    const line = text.slice(0, garbled.index).split("\n").length;
    throw new UserError(`Line ${line} has characters in a damaged or unknown encoding. Save the file as UTF-8.`);
  }
}

/** Turns a user's file into text with plain line ends, whether it is UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString("hex");
  if (start === "504b0304" || start === "d0cf11e0") {
    throw new UserError("This is a workbook or document, not a text file. Save it as CSV or plain text first.");
  }
  const text = decodeBytes(bytes)
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n|\r/g, "\n");
  if (text.includes("\0"))
    throw new UserError("This is not a text file in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.");
  // DOS programs end a file with Ctrl-Z.
  return text.endsWith("\u001a") ? text.slice(0, -1) : text;
}

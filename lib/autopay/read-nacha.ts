import { own } from "@/lib/core/collections";
import { type Decimal, ZERO, decimal } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import { cents } from "@/lib/core/money";
import { quoted } from "@/lib/core/words";
import type { BankAccountType } from "@/lib/platform/database";
import { isRoutingNumber } from "./bank-fields";
import { RECORD_LENGTH } from "./write-nacha";

/** What a bank says of one entry that it was sent. */
export interface BankReply {
  kind: "return" | "change";
  /** Such as R01 or C02. */
  code: string;
  /** The trace number of the entry that it answers. */
  trace: string;
  amount: string;
  name: string;
  /** For a change, the corrected details as they are written. */
  corrected: string;
}

export const LARGEST_BANK_FILE = 900_000;

/** Banks send records with line breaks or without, and some trim their trailing spaces. */
function recordsIn(text: string): string[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line) => line.replaceAll("\u001a", ""))
    .filter((line) => line.trim());
  return lines
    .flatMap((line) => (lines.length === 1 ? (line.match(/.{1,94}/g) ?? []) : line))
    .map((record) => record.trimEnd().padEnd(RECORD_LENGTH));
}

/** Positions count from 1 and include both ends, as the format's rules give them. */
const at = (record: string, first: number, last: number): string => record.slice(first - 1, last);

export function readBankReplies(text: string): BankReply[] {
  const records = recordsIn(text);
  if (!/^101/.test(records[0] ?? ""))
    throw new UserError(
      "This is not a NACHA file: it does not begin with a file header. Ask your bank for its return file in NACHA format.",
    );
  const replies: BankReply[] = [];
  const counted = { records: 0, hash: ZERO, cents: ZERO };
  let entry: string | undefined;
  for (const [index, record] of records.entries()) {
    const fault = (words: string): UserError =>
      new UserError(`Record ${index + 1} ${words}. Download the file from your bank again.`);
    const number = (from: string, first: number, last: number): Decimal => {
      if (!/^\d+$/.test(at(from, first, last)))
        throw fault(`has ${quoted(at(from, first, last))} where a number belongs`);
      return decimal(at(from, first, last));
    };
    if (record.length > RECORD_LENGTH) throw fault(`has ${record.length} characters, not ${RECORD_LENGTH}`);
    if (!/^[15-9]/.test(record)) throw fault("is of no known type");
    if (/^[67]/.test(record)) counted.records += 1;
    if (record.startsWith("6")) {
      entry = record;
      Object.assign(counted, {
        hash: counted.hash.plus(number(record, 4, 11)),
        cents: counted.cents.plus(number(record, 30, 39)),
      });
    } else if (/^79[89]/.test(record)) {
      if (!entry) throw fault("follows no entry");
      number(record, 7, 21);
      const kind = record.startsWith("799") ? "return" : "change";
      replies.push({
        kind,
        code: at(record, 4, 6),
        trace: at(record, 7, 21),
        amount: cents(number(entry, 30, 39).div(100)),
        name: at(entry, 55, 76).trim(),
        corrected: at(record, 36, 70),
      });
    } else if (record.startsWith("9") && !/^9+$/.test(record)) {
      const isWhole =
        number(record, 14, 21).eq(counted.records) &&
        number(record, 22, 31).eq(counted.hash.mod(1e10)) &&
        number(record, 32, 43)
          .plus(number(record, 44, 55))
          .eq(counted.cents);
      if (!isWhole) throw fault("has totals that differ from the entries before it");
      Object.assign(counted, { records: 0, hash: ZERO, cents: ZERO });
      entry = undefined;
    }
  }
  if (entry || !records.findLast((record) => !/^9+$/.test(record))?.startsWith("9"))
    throw new UserError("The file ends before its totals, so part of it is missing. Download it from your bank again.");
  if (replies.length === 0) throw new UserError("This file has no returns or changes in it. It may be a debit file.");
  return replies;
}

export interface BankCorrection {
  routing?: string;
  bankAccount?: string;
  type?: BankAccountType;
  holder?: string;
}

// Where each change code puts its details, within the corrected data.
const CHANGES: Record<string, Partial<Record<keyof BankCorrection, [number, number]>>> = {
  C01: { bankAccount: [1, 17] },
  C02: { routing: [1, 9] },
  C03: { routing: [1, 9], bankAccount: [13, 29] },
  C04: { holder: [1, 22] },
  C05: { type: [1, 2] },
  C06: { bankAccount: [1, 17], type: [21, 22] },
  C07: { routing: [1, 9], bankAccount: [10, 26], type: [27, 28] },
};

/** Null if the code asks for something else, or its details cannot be right. */
export function correctionIn({ code, corrected }: BankReply): BankCorrection | null {
  const places = own(CHANGES, code);
  const values = Object.entries(places ?? {}).map(([name, [first, last]]) => {
    const value = at(corrected, first, last).trim();
    if (name === "type") return [name, own<string>({ 2: "checking", 3: "savings" }, value.charAt(0))];
    return [name, (name === "routing" ? isRoutingNumber(value) : /^[ -~]+$/.test(value)) ? value : undefined];
  });
  return places && values.every(([, value]) => value) ? (Object.fromEntries(values) as BankCorrection) : null;
}

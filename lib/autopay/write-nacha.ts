import anyAscii from "any-ascii";
import type { CalendarDate } from "@/lib/core/dates";
import { type DecimalLike, decimal, sum } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import type { BankAccountType } from "@/lib/platform/database";
import type { BankSettings } from "./bank-settings";

export const RECORD_LENGTH = 94;
const RECORDS_PER_BLOCK = 10;
const DEBITS_ONLY = "225";
const TRANSACTION_CODES = { checking: { debit: "27", prenote: "28" }, savings: { debit: "37", prenote: "38" } };

export interface NachaEntry {
  type: BankAccountType;
  routing: string;
  bankAccount: string;
  /** Zero makes it a prenote. */
  amount: string;
  accountNumber: string;
  holder: string;
  trace: string;
}

export interface NachaFile {
  bank: BankSettings;
  madeOn: CalendarDate;
  /** HHMM. */
  madeAt: string;
  /** Tells apart one day's files: A to Z, then 0 to 9. */
  modifier: string;
  batchNumber: number;
  debitOn: CalendarDate;
  entries: NachaEntry[];
}

/** Plain capitals, cut or padded to the field, whatever was typed. */
const text = (value: string, width: number): string =>
  anyAscii(value)
    .replace(/[^ -~]+/g, " ")
    .trim()
    .toUpperCase()
    .slice(0, width)
    .padEnd(width);

function digits(value: string | number, width: number): string {
  if (String(value).length > width) throw new UserError(`${value} is too large for a bank file.`);
  return String(value).padStart(width, "0");
}

const inCents = (amount: DecimalLike): string => decimal(amount).times(100).toFixed(0);
const shortDate = (date: CalendarDate): string => date.slice(2).replaceAll("-", "");

export const traceNumber = (bank: BankSettings, sequence: number): string =>
  bank.routing.slice(0, 8) + digits(sequence % 10_000_000, 7);

/** One batch of PPD debits. */
export function writeNacha({ bank, madeOn, madeAt, modifier, batchNumber, debitOn, entries }: NachaFile): string {
  const company = text(bank.companyId, 10);
  const batchEnd = bank.routing.slice(0, 8) + digits(batchNumber, 7);
  const hash = digits(
    sum(entries.map(({ routing }) => routing.slice(0, 8)))
      .toFixed()
      .slice(-10),
    10,
  );
  const totals = hash + digits(inCents(sum(entries.map(({ amount }) => amount))), 12) + digits(0, 12);
  const blocks = Math.ceil((entries.length + 4) / RECORDS_PER_BLOCK);
  const origin = (bank.origin || bank.companyId).toUpperCase().padStart(10);
  const records = [
    [
      "101",
      ` ${bank.routing}`,
      origin,
      shortDate(madeOn),
      madeAt,
      modifier,
      "094",
      "10",
      "1",
      text(bank.bankName, 23),
      text(bank.companyName, 23),
    ],
    [
      "5",
      DEBITS_ONLY,
      text(bank.companyName, 16),
      text("", 20),
      company,
      "PPD",
      text("UTILITY", 10),
      text("", 6),
      shortDate(debitOn),
      text("", 3),
      "1",
      batchEnd,
    ],
    ...entries.map(({ type, routing, bankAccount, amount, accountNumber, holder, trace }) => [
      "6",
      TRANSACTION_CODES[type][decimal(amount).isZero() ? "prenote" : "debit"],
      routing,
      text(bankAccount, 17),
      digits(inCents(amount), 10),
      text(accountNumber, 15),
      text(holder, 22),
      text("", 2),
      "0",
      trace,
    ]),
    ["8", DEBITS_ONLY, digits(entries.length, 6), totals, company, text("", 25), batchEnd],
    ["9", digits(1, 6), digits(blocks, 6), digits(entries.length, 8), totals],
  ].map((fields) => fields.join("").padEnd(RECORD_LENGTH));
  return Array.from(
    { length: blocks * RECORDS_PER_BLOCK },
    (_, index) => `${records[index] ?? "9".repeat(RECORD_LENGTH)}\r\n`,
  ).join("");
}

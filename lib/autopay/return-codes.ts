import { own } from "@/lib/core/collections";

const REASONS: Record<string, string> = {
  R01: "Not enough money in the account",
  R02: "The account is closed",
  R03: "The bank cannot find the account",
  R04: "The account number is not valid",
  R05: "The holder did not authorize it",
  R06: "Our bank asked for it back",
  R07: "The holder withdrew the authorization",
  R08: "The holder stopped the payment",
  R09: "The account's money has not cleared",
  R10: "The holder says it was not authorized",
  R11: "The holder says it broke the authorization's terms",
  R12: "The account was sold to another bank",
  R13: "The routing number is not valid",
  R14: "The payee has died",
  R15: "The holder has died",
  R16: "The account is frozen",
  R20: "The account does not allow debits",
  R24: "It was a duplicate",
  R29: "The business did not authorize it",
};

export const returnWords = (code: string): string => `${own(REASONS, code) ?? "The bank returned it"} (${code})`;

/** Only these leave the authorization and the bank account good. */
export const isForWantOfMoney = (code: string): boolean => code === "R01" || code === "R09";

/** A disputed debit, a death or a fault of the sender's is not the customer's doing. */
export const bearsFee = (code: string): boolean =>
  ["R01", "R02", "R03", "R04", "R08", "R09", "R16", "R20"].includes(code);

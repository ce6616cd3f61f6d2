export const PAYMENT_METHODS = ["check", "cash", "card", "bank"] as const;
export type PaymentMethod = (typeof PAYMENT_METHODS)[number];

export const METHOD_NAMES: Record<PaymentMethod, string> = {
  check: "Check",
  cash: "Cash",
  card: "Card",
  bank: "Bank transfer",
};

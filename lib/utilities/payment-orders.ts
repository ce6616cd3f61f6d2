export const PAYMENT_ORDERS = ["interest_first", "oldest_first", "bills_first"] as const;

export const PAYMENT_ORDER_NAMES: Record<(typeof PAYMENT_ORDERS)[number], string> = {
  interest_first: "Interest, then penalties and fees, then the oldest bill",
  oldest_first: "The oldest charge of any kind",
  bills_first: "The oldest bill, then penalties, interest and fees",
};

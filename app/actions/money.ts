"use server";

import { chargeFee, feeInput } from "@/lib/billing/fees";
import { formatMoney } from "@/lib/core/money";
import { paymentInput, recordPayments } from "@/lib/payments/record-payments";
import { staffAction } from "@/lib/web/action";

export const recordPaymentAction = staffAction("take-payments", paymentInput, async (staff, input) => {
  await recordPayments(staff, [input]);
  return { message: `Recorded a payment of ${formatMoney(input.amount)}.` };
});

export const chargeFeeAction = staffAction("edit-accounts", feeInput, async (staff, input) => {
  await chargeFee(staff, input);
  return { message: "Fee added." };
});

import { z } from "zod";
import { audit } from "@/lib/access/audit";
import { type Office, atomically } from "@/lib/access/office";
import { addDays, formatDate } from "@/lib/core/dates";
import { decimal, greater, ZERO } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { cents, formatMoney } from "@/lib/core/money";
import { lockAccounts } from "@/lib/ledger/locks";
import { postCredits } from "@/lib/ledger/post";
import { copyRows, newId } from "@/lib/platform/database";
import { METHOD_NAMES, PAYMENT_METHODS } from "./methods";

export const paymentInput = z.object({
  accountId: field.id,
  amount: field.money,
  receivedOn: field.date,
  method: z.enum(PAYMENT_METHODS, "Choose how it was paid."),
  reference: field.blankable(field.line(40)),
});
export type NewPayment = z.output<typeof paymentInput>;

// An account number typed into the amount box is the usual cause of a payment this far above the balance.
const MOST_OVERPAID = decimal("10000");

export function recordPayments(office: Office, payments: NewPayment[]): Promise<string[]> {
  return atomically(office, async (office) => {
    const accounts = await lockAccounts(
      office,
      payments.map(({ accountId }) => accountId),
    );
    for (const { accountId, amount, receivedOn } of payments) {
      if (receivedOn > office.today)
        throw new UserError("A payment cannot be received in the future.", { field: "receivedOn" });
      if (receivedOn < addDays(office.today, -3650))
        throw new UserError("That is over ten years ago. Check the year.", { field: "receivedOn" });
      const owed = greater(decimal(accounts.get(accountId)?.balance ?? "0"), ZERO);
      if (amount.gt(owed.times(2).plus(MOST_OVERPAID))) {
        throw new UserError(
          `${formatMoney(amount)} is far above the ${formatMoney(owed)} owed. Check it, or enter it in parts.`,
          { field: "amount" },
        );
      }
    }

    const received = payments.map((payment) => ({
      ...payment,
      id: newId(),
      how: `${METHOD_NAMES[payment.method]} ${payment.reference}`.trim(),
    }));
    await postCredits(
      office,
      received.map(({ id, accountId, amount, receivedOn, how }) => ({
        id,
        accountId,
        kind: "payment",
        label: `Payment (${how})`,
        amount: cents(amount),
        effectiveOn: receivedOn,
      })),
    );
    await copyRows(
      office.db,
      "payment",
      received.map(({ id, method, reference }) => ({
        creditId: id,
        utilityId: office.utility.id,
        method,
        reference,
        takenBy: office.actor.name,
      })),
    );
    await audit(
      office,
      received.map(({ accountId, amount, receivedOn, how }) => ({
        action: "Recorded payment",
        subject: `Account ${accounts.get(accountId)?.number}`,
        accountId,
        after: { Amount: formatMoney(amount), Received: formatDate(receivedOn), Method: how },
      })),
    );
    return received.map(({ id }) => id);
  });
}

import { z } from "zod";
import { audit } from "@/lib/access/audit";
import type { Office } from "@/lib/access/office";
import { own } from "@/lib/core/collections";
import { decimal } from "@/lib/core/decimal";
import { UserError, found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import { formatMoney } from "@/lib/core/money";
import { fundsOf } from "@/lib/ledger/funds";
import { withAccount } from "@/lib/ledger/locks";
import { postCharges } from "@/lib/ledger/post";
import { newId } from "@/lib/platform/database";
import { rate } from "@/lib/rating/rate";
import { typedRequest } from "@/lib/rating/typed-request";
import { currentRateBook } from "@/lib/utilities/rate-books";

export const feeInput = z.object({ accountId: field.id, fee: field.line(), facts: field.group });

/** Prices a fee from the rate book as of today and adds it to the account. */
export function chargeFee(office: Office, input: z.output<typeof feeInput>): Promise<void> {
  return withAccount(office, input.accountId, async (office, account) => {
    const { book } = await currentRateBook(office);
    const fee = found(own(book.fees, input.fee), "fee");
    const { lines, total } = rate(
      book,
      typedRequest(book, input.fee, { ...input.facts, from: "", to: "", billed_on: office.today }),
    );
    if (decimal(total).isZero()) throw new UserError(`${fee.name} comes to $0.00 here, so there is nothing to add.`);

    // A fee that lists several funds goes to the first in which the account has a service.
    const services = await office.db.service.findMany({ where: { accountId: account.id }, select: { schedule: true } });
    const fundCode =
      fee.fund.find((code) => services.some(({ schedule }) => book.schedules[schedule]?.fund === code)) ??
      fee.fund[0] ??
      "";
    const fund = (await fundsOf(office)).byCode(fundCode);
    const explanation = lines
      .map((line) => (lines.length > 1 ? `${line.label}: ${line.explanation}` : line.explanation))
      .join(". ");
    await postCharges(office, [
      {
        id: newId(),
        accountId: account.id,
        fundId: fund.id,
        kind: fee.refundable ? "deposit" : "fee",
        label: fee.name,
        explanation,
        amount: total,
        effectiveOn: office.today,
      },
    ]);
    await audit(office, {
      action: "Added fee",
      subject: `Account ${account.number}`,
      accountId: account.id,
      after: { [fee.name]: formatMoney(total), Fund: fund.name },
    });
  });
}

import { type Address, addressLines, mailingLines } from "@/lib/accounts/addresses";
import type { CalendarDate } from "@/lib/core/dates";
import { decimal, sum } from "@/lib/core/decimal";
import { found } from "@/lib/core/errors";
import { cents } from "@/lib/core/money";
import { unstatedActivity } from "@/lib/ledger/activity";
import { type Db, type Utility, query, sql } from "@/lib/platform/database";
import type { Addressee, Balances, Issuer } from "./statement";

export interface StatementHead extends Balances {
  sequence: number;
  addressee: Addressee;
}

interface AccountRow {
  id: string;
  number: string;
  name: string;
  mailingAddress: string;
  property: Address | null;
  pastDue: string;
  sequence: number | null;
  amountDue: string | null;
}

export const issuerOf = ({ name, address, phone, email, howToPay }: Utility): Issuer => ({
  name,
  address,
  phone,
  email,
  howToPay,
});

/** The addressee and balances of each account's next statement, as they stand now. A preview and posting share it. */
export async function withStatementHeads<Draft extends { accountId: string; total: string }>(
  db: Db,
  drafts: Draft[],
  billDate: CalendarDate,
): Promise<(Draft & { head: StatementHead })[]> {
  const accountIds = drafts.map(({ accountId }) => accountId);
  const rows = await query<AccountRow>(
    db,
    sql`SELECT a.id, a.number, c.name, c.mailing_address, to_json(p) AS property, last.sequence, last.amount_due,
               (SELECT coalesce(sum(open_amount), 0.00) FROM charge WHERE account_id = a.id AND open_amount > 0 AND due_on < ${billDate}) AS past_due
        FROM account a JOIN customer c ON c.id = a.customer_id
        LEFT JOIN LATERAL (SELECT street, city, state, zip FROM property WHERE id = a.property_id) p ON true
        LEFT JOIN LATERAL (SELECT sequence, amount_due FROM invoice WHERE account_id = a.id ORDER BY sequence DESC LIMIT 1) last ON true
        WHERE a.id = ANY(${accountIds}::uuid[])`,
  );
  const accounts = new Map(rows.map((row) => [row.id, row]));
  const activityOf = await unstatedActivity(db, accountIds);

  return drafts.map((draft) => {
    const { number, name, mailingAddress, property, sequence, amountDue, pastDue } = found(
      accounts.get(draft.accountId),
      "account",
    );
    const propertyLines = property ? addressLines(property) : [];
    const activity = activityOf.get(draft.accountId) ?? [];
    const previousBalance = cents(amountDue ?? "0");
    const head = {
      sequence: (sequence ?? 0) + 1,
      addressee: {
        name,
        addressLines: mailingLines({ mailingAddress }, property),
        accountNumber: number,
        serviceAddress: propertyLines.join(", ") || null,
      },
      previousBalance,
      activity,
      currentCharges: draft.total,
      pastDue,
      amountDue: cents(
        decimal(previousBalance)
          .plus(sum(activity.map(({ amount }) => amount)))
          .plus(draft.total),
      ),
    };
    return { ...draft, head };
  });
}

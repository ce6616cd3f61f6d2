import type { Office } from "@/lib/access/office";
import { groupBy, unique } from "@/lib/core/collections";
import type { CalendarDate } from "@/lib/core/dates";
import { decimal } from "@/lib/core/decimal";
import { cents } from "@/lib/core/money";
import { type Book, type ChargeKind, type CreditKind, copyRows, newId, query, raw, sql } from "@/lib/platform/database";
import { type OpenItem, allocate } from "./allocate";
import { fundsOf } from "./funds";

// The only writer of the ledger. Callers hold the accounts' locks.

interface NewItem {
  id: string;
  accountId: string;
  label: string;
  amount: string;
  effectiveOn: CalendarDate;
}

export interface NewCharge extends NewItem {
  kind: ChargeKind;
  fundId: string;
  explanation: string;
  dueOn?: CalendarDate;
  statementId?: string;
  invoiceServiceId?: string;
  lateChargeId?: string;
  awaitsPenalty?: boolean;
}

export interface NewCredit extends NewItem {
  kind: CreditKind;
}

const EARNED_IN: Record<ChargeKind, Book> = {
  service: "service_revenue",
  penalty: "penalty_revenue",
  fee: "fee_revenue",
  deposit: "deposits_held",
};

function transfer(
  office: Office,
  source: Omit<NewItem, "label">,
  fundId: string,
  debit: Book,
  credit: Book,
): Record<string, string> {
  const { id: sourceId, accountId, amount, effectiveOn } = source;
  return {
    id: newId(),
    utilityId: office.utility.id,
    accountId,
    fundId,
    debit,
    credit,
    amount,
    effectiveOn,
    postedOn: office.today,
    sourceId,
  };
}

async function addTo(
  office: Office,
  table: string,
  column: string,
  changes: { id: string; amount: string }[],
): Promise<void> {
  await query(
    office.db,
    sql`UPDATE ${raw(table)} target SET ${raw(column)} = ${raw(column)} + change.amount
        FROM (SELECT id, sum(amount) AS amount
              FROM unnest(${changes.map(({ id }) => id)}::uuid[], ${changes.map(({ amount }) => amount)}::numeric[]) AS each (id, amount)
              GROUP BY id) change
        WHERE target.id = change.id`,
  );
}

const negated = (amount: string): string => cents(decimal(amount).neg());

async function applyOpenCredits(office: Office, accountIds: string[]): Promise<void> {
  const { db } = office;
  type Item = OpenItem & { accountId: string };
  const credits = await query<Item>(
    db,
    sql`SELECT id, account_id, open_amount, effective_on FROM credit WHERE account_id = ANY(${accountIds}::uuid[]) AND open_amount > 0`,
  );
  if (credits.length === 0) return;
  const creditsByAccount = groupBy(credits, (credit) => credit.accountId);
  const charges = await query<Item & { fundId: string }>(
    db,
    sql`SELECT id, account_id, fund_id, open_amount, effective_on FROM charge WHERE account_id = ANY(${[...creditsByAccount.keys()]}::uuid[]) AND open_amount > 0`,
  );
  const shares = [...groupBy(charges, (charge) => charge.accountId)]
    .flatMap(([accountId, owed]) => allocate(creditsByAccount.get(accountId) ?? [], owed))
    .map(({ charge, amount, ...share }) => ({
      ...share,
      id: newId(),
      accountId: charge.accountId,
      chargeId: charge.id,
      fundId: charge.fundId,
      amount: cents(amount),
    }));
  if (shares.length === 0) return;

  const { clearing } = await fundsOf(office);
  await copyRows(
    db,
    "allocation",
    shares.map(({ fundId: _, ...share }) => ({ ...share, utilityId: office.utility.id, postedOn: office.today })),
  );
  // The cash leaves the clearing fund and enters the charge's own, so every fund balances by itself.
  await copyRows(
    db,
    "transfer",
    shares.flatMap((share) => [
      transfer(office, share, clearing.id, "unapplied", "cash"),
      transfer(office, share, share.fundId, "cash", "receivable"),
    ]),
  );
  await addTo(
    office,
    "charge",
    "open_amount",
    shares.map(({ chargeId, amount }) => ({ id: chargeId, amount: negated(amount) })),
  );
  await addTo(
    office,
    "credit",
    "open_amount",
    shares.map(({ creditId, amount }) => ({ id: creditId, amount: negated(amount) })),
  );
}

export async function postCharges(office: Office, charges: NewCharge[]): Promise<void> {
  if (charges.length === 0) return;
  const blanks = { dueOn: null, statementId: null, invoiceServiceId: null, lateChargeId: null, awaitsPenalty: false };
  await copyRows(
    office.db,
    "charge",
    charges.map((charge) => ({
      ...blanks,
      ...charge,
      utilityId: office.utility.id,
      openAmount: charge.amount,
      postedOn: office.today,
    })),
  );
  await copyRows(
    office.db,
    "transfer",
    charges.map((charge) => transfer(office, charge, charge.fundId, "receivable", EARNED_IN[charge.kind])),
  );
  await addTo(
    office,
    "account",
    "balance",
    charges.map(({ accountId, amount }) => ({ id: accountId, amount })),
  );
  await applyOpenCredits(office, unique(charges.map(({ accountId }) => accountId)));
}

export async function postCredits(office: Office, credits: NewCredit[]): Promise<void> {
  if (credits.length === 0) return;
  const { clearing } = await fundsOf(office);
  await copyRows(
    office.db,
    "credit",
    credits.map((credit) => ({
      ...credit,
      utilityId: office.utility.id,
      openAmount: credit.amount,
      postedOn: office.today,
    })),
  );
  await copyRows(
    office.db,
    "transfer",
    credits.map((credit) => transfer(office, credit, clearing.id, "cash", "unapplied")),
  );
  await addTo(
    office,
    "account",
    "balance",
    credits.map(({ accountId, amount }) => ({ id: accountId, amount: negated(amount) })),
  );
  await applyOpenCredits(office, unique(credits.map(({ accountId }) => accountId)));
}

import type { Office } from "@/lib/access/office";

type Counter = "nextApplicationNumber" | "nextPermitNumber" | "nextFeeInvoiceNumber" | "nextCertificationNumber";

/** The counter rolls back with its transaction, so numbers have no gaps. */
export async function takeNumber({ db, utility }: Office, counter: Counter): Promise<number> {
  return (await db.utility.update({ where: { id: utility.id }, data: { [counter]: { increment: 1 } } }))[counter] - 1;
}

import type { Office } from "@/lib/access/office";
import type { Utility } from "@/lib/platform/database";

type Counter = Exclude<Extract<keyof Utility, `next${string}Number`>, "nextAccountNumber">;

/** The counter rolls back with its transaction, so numbers have no gaps. Others who take one wait for it to end. */
export async function takeNumber({ db, utility }: Office, counter: Counter): Promise<number> {
  return (await db.utility.update({ where: { id: utility.id }, data: { [counter]: { increment: 1 } } }))[counter] - 1;
}

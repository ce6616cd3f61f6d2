import type { Office } from "@/lib/access/office";
import { found } from "@/lib/core/errors";
import type { Fund } from "@/lib/platform/database";

export interface Funds {
  all: Fund[];
  clearing: Fund;
  byCode(code: string): Fund;
  /** Any fund but the clearing fund. */
  byId(id: string): Fund;
}

export async function fundsOf(office: Office): Promise<Funds> {
  const all = await office.db.fund.findMany({ where: { utilityId: office.utility.id }, orderBy: { name: "asc" } });
  return {
    all,
    clearing: found(
      all.find((fund) => fund.isClearing),
      "fund",
    ),
    byId: (id) =>
      found(
        all.find((fund) => fund.id === id && !fund.isClearing),
        "fund",
      ),
    byCode: (code) =>
      found(
        all.find((fund) => fund.code === code),
        "fund",
      ),
  };
}

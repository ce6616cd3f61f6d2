import type { Office } from "@/lib/access/office";
import { accountsMatching, closeness, matches } from "@/lib/accounts/search";
import { type Sql, noSql, sql } from "@/lib/platform/database";
import type { Column } from "./list";

export const ACCOUNT_SEARCH_HINT = "Name, address, account, parcel or meter";

export const ACCOUNT_COLUMNS: Column[] = [
  { key: "account", label: "Account", kind: "code" },
  { key: "customer", label: "Customer" },
  { key: "street", label: "Address" },
];

/** For a query that has `account a`: those columns with the score, and the joins that give them and apply the search. */
export function byAccount(office: Office, search: string): { columns: Sql; joins: Sql } {
  const found = search
    ? sql`JOIN ${accountsMatching(office.utility.id, search)} found ON found.account_id = a.id`
    : noSql;
  return {
    columns: sql`a.number AS account, c.name AS customer, p.street, ${search ? sql`found.score` : sql`0`} AS score`,
    joins: sql`JOIN customer c ON c.id = a.customer_id AND NOT a.is_undone LEFT JOIN property p ON p.id = a.property_id ${found}`,
  };
}

export function byText(search: string, ...columns: string[]): { score: Sql; where: Sql } {
  return search
    ? { score: sql`${closeness(search, ...columns)} AS score`, where: matches(search, columns) }
    : { score: sql`0 AS score`, where: sql`true` };
}

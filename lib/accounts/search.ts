import type { Office } from "@/lib/access/office";
import { type Sql, joinSql, query, raw, sql } from "@/lib/platform/database";

/** Whether any of the columns contains the text, ignoring case and accents. Words may have a typo; numbers may not. */
export function matches(text: string, columns: string[], forgivesTypos = true): Sql {
  const pattern = `%${text.replace(/[\\%_]/g, "\\$&")}%`;
  const isWords = forgivesTypos && /\p{L}{3}/u.test(text);
  const tests = columns.map((column) => {
    const contains = sql`search_key(${raw(column)}) LIKE search_key(${pattern})`;
    return isWords ? sql`${contains} OR search_key(${text}) <% search_key(${raw(column)})` : contains;
  });
  return sql`(${joinSql(tests, " OR ")})`;
}

/** Higher for a closer match. */
export function closeness(text: string, ...columns: string[]): Sql {
  const scores = columns.map(
    (column) =>
      sql`word_similarity(search_key(${text}), search_key(${raw(column)})) + similarity(search_key(${text}), search_key(${raw(column)}))`,
  );
  return sql`greatest(${joinSql(scores)})`;
}

/** A subquery of `account_id` and `score`, by name, address, parcel, account number or meter. Each branch has its own index. */
export function accountsMatching(utilityId: string, text: string, forgivesTypos = true): Sql {
  // OFFSET keeps the planner to finding each match's accounts, where it would otherwise read them all.
  const branch = (table: string, link: string, ...columns: string[]): Sql =>
    sql`SELECT a.id, ${closeness(text, ...columns)} AS score FROM ${raw(table)} x,
        LATERAL (SELECT id FROM account WHERE ${raw(link)} AND NOT is_undone OFFSET 0) a
        WHERE x.utility_id = ${utilityId} AND ${matches(text, columns, forgivesTypos)}`;
  const branches = [
    branch("account", "id = x.id", "x.number"),
    branch("customer", "customer_id = x.id", "x.name"),
    branch("property", "property_id = x.id", "x.street", "x.parcel"),
    branch("meter", "id = x.account_id", "x.serial"),
  ];
  return sql`(SELECT id AS account_id, max(score) AS score FROM (${joinSql(branches, " UNION ALL ")}) found GROUP BY id)`;
}

export const SEARCH_KINDS = ["account", "customer", "property"] as const;
export type SearchKind = (typeof SEARCH_KINDS)[number];

export interface SearchHit {
  id: string;
  title: string;
  detail: string;
}

const MOST_HITS = 8;

function bestHits(
  { db, utility }: Office,
  kind: SearchKind,
  text: string,
  forgivesTypos: boolean,
): Promise<SearchHit[]> {
  const sources: Record<SearchKind, Sql> = {
    account: sql`SELECT a.id, c.name AS title, concat_ws(' · ', 'Account ' || a.number, p.street) AS detail, m.score
      FROM ${accountsMatching(utility.id, text, forgivesTypos)} m JOIN account a ON a.id = m.account_id
      JOIN customer c ON c.id = a.customer_id LEFT JOIN property p ON p.id = a.property_id`,
    customer: sql`SELECT c.id, c.name AS title, ${closeness(text, "c.name")} AS score,
        coalesce((SELECT 'Account ' || string_agg(number, ', ' ORDER BY number) FROM account WHERE customer_id = c.id), 'No account') AS detail
      FROM customer c WHERE c.utility_id = ${utility.id} AND NOT c.is_undone AND ${matches(text, ["c.name"], forgivesTypos)}`,
    property: sql`SELECT id, street AS title, concat_ws(' · ', city, nullif(parcel, '')) AS detail, ${closeness(text, "street", "parcel")} AS score
      FROM property WHERE utility_id = ${utility.id} AND ${matches(text, ["street", "parcel"], forgivesTypos)}`,
  };
  return query(
    db,
    sql`SELECT id, title, detail FROM (${sources[kind]}) hit ORDER BY score DESC, title, id LIMIT ${MOST_HITS}`,
  );
}

/** Looks for near misses, which is the slow part, only when the text as typed fills no list and names nobody. */
export async function search(office: Office, kind: SearchKind, text: string): Promise<SearchHit[]> {
  const asTyped = await bestHits(office, kind, text, false);
  const isNamed = asTyped.some(({ title }) => title.toLowerCase() === text.toLowerCase());
  return isNamed || asTyped.length === MOST_HITS ? asTyped : bestHits(office, kind, text, true);
}

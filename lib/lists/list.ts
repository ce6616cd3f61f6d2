import type { Office } from "@/lib/access/office";
import type { Permission } from "@/lib/access/roles";
import { slugOf } from "@/lib/core/words";
import { type Sql, sql } from "@/lib/platform/database";

export interface Column {
  /** A column of the list's query, in camel case. */
  key: string;
  label: string;
  /** A `code` is text that sorts like a number. `lines` keeps its line breaks. */
  kind?: "text" | "code" | "lines" | "money" | "number" | "date" | "month" | "moment";
}

export interface ListDefinition {
  /** What the rows are: "accounts". */
  plural: string;
  permission: Permission;
  searchHint?: string;
  /** Set when a row's address is a PDF, not a page. */
  opensFiles?: boolean;
  columns: Column[];
  /** Conditions on the query's columns. */
  filters?: { value: string; label: string; where: Sql }[];
  /** A column's key, with a minus sign for descending. */
  defaultSort: string;
  /** For a long list whose length is kept somewhere. A search or a filter still counts its rows. */
  countAll?(office: Office, scope: string | null): Promise<number>;
  /** Selects the columns, a unique `id`, an `href` within the utility (or null), and a `score` for the search. */
  source(office: Office, search: string, scope: string | null): Sql | Promise<Sql>;
}

/** What the address says to show. `scope` is the record that the list belongs to, such as a bill run. */
export interface ListState {
  search: string;
  filter: string;
  sort: string;
  scope: string | null;
}

export type ListRow = Record<string, string | number | Date | null> & { id: string; href: string | null };

/** A filter for each value of the query's `status` column. */
export function statusFilters(...statuses: string[]): ListDefinition["filters"] {
  return statuses.map((label) => ({ value: slugOf(label), label, where: sql`status = ${label}` }));
}

export const isNumberColumn = ({ kind }: Column): boolean => kind === "money" || kind === "number";

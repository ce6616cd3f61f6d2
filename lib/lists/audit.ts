import { sql } from "@/lib/platform/database";
import type { ListDefinition } from "./list";
import { byText } from "./searching";

/** For a query of `audit_event e`. */
export const CHANGES_IN_WORDS = sql`(SELECT string_agg(field || ': ' ||
      CASE WHEN before = '' THEN after ELSE before || ' → ' || coalesce(nullif(after, ''), 'none') END, chr(10))
    FROM jsonb_to_recordset(e.changes) AS change (field text, before text, after text))`;

export const audit: ListDefinition = {
  plural: "changes",
  permission: "view-audit",
  searchHint: "Person, action or subject",
  columns: [
    { key: "at", label: "When", kind: "moment" },
    { key: "actorName", label: "Who" },
    { key: "action", label: "Did" },
    { key: "subject", label: "To" },
    { key: "changes", label: "Before and after", kind: "lines" },
  ],
  defaultSort: "-at",
  source(office, search, accountId) {
    const { where } = byText(search, "e.actor_name", "e.action", "e.subject");
    return sql`SELECT e.id, '/accounts/' || e.account_id AS href, e.at, e.actor_name, e.action, e.subject, 0 AS score,
        ${CHANGES_IN_WORDS} AS changes
      FROM audit_event e WHERE e.utility_id = ${office.utility.id} AND (${accountId}::uuid IS NULL OR e.account_id = ${accountId}) AND ${where}`;
  },
};

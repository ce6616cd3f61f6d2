import { type CalendarDate, type DateRange, addMonths, formatPeriod } from "@/lib/core/dates";
import type { VolumeUnit } from "@/lib/core/units";
import { type Db, query, sql } from "@/lib/platform/database";

export interface TimelineEntry {
  id: string;
  kind: "bill" | "charge" | "credit" | "note" | "notice" | "certification";
  date: CalendarDate;
  title: string;
  detail: string;
  /** Negative for a credit, null for a note. */
  amount: string | null;
  balance: string;
  /** Where staff can open it, within the utility. */
  path: string | null;
}

/** Bills, payments, penalties, fees and notes, newest first, each with the balance that it left. */
export async function timelineOf(db: Db, accountId: string): Promise<TimelineEntry[]> {
  const entries = await query<TimelineEntry & { period: DateRange | null }>(
    db,
    sql`SELECT *, coalesce(sum(amount) OVER (ORDER BY date, id), 0) AS balance,
          CASE kind WHEN 'bill' THEN '/bills/' || id WHEN 'note' THEN null WHEN 'certification' THEN '/collections/certifications/' || id
                    WHEN 'notice' THEN (SELECT '/collections/letters/' || id FROM notice WHERE id = entry.id AND letter IS NOT NULL) ELSE '/entries/' || id END AS path
        FROM (
          SELECT i.id, 'bill' AS kind, i.bill_date AS date, '' AS title, 'Due ' || to_char(i.due_date, 'Mon FMDD, YYYY')
                 || CASE WHEN EXISTS (SELECT FROM correction WHERE invoice_id = i.id) THEN '. Since corrected or canceled' ELSE '' END AS detail, i.current_charges AS amount,
                 json_build_object('from', r.period_from, 'to', r.period_to) AS period
          FROM invoice i JOIN bill_run r ON r.id = i.run_id WHERE i.account_id = ${accountId}
          UNION ALL SELECT id, 'charge', effective_on, label, explanation, amount, null FROM charge WHERE account_id = ${accountId} AND NOT EXISTS (
            SELECT FROM invoice_service WHERE id = charge.invoice_service_id AND correction_id IS NULL)
          UNION ALL SELECT id, 'credit', effective_on, label, explanation, -amount, null FROM credit WHERE account_id = ${accountId}
          UNION ALL SELECT id, 'notice', issued_on, name, 'Demanded ' || to_char(amount, 'FM$999,999,990.00') || coalesce('. Reconnected ' || to_char(reconnected_on, 'Mon FMDD, YYYY'), ''), null, null
          FROM notice WHERE account_id = ${accountId}
          UNION ALL SELECT id, 'certification', issued_on, 'Certification ' || number, 'For ' || requester, null, null FROM certification WHERE account_id = ${accountId}
          UNION ALL SELECT id, 'note', written_on, 'Note by ' || author, text, null, null FROM note WHERE account_id = ${accountId}
        ) entry ORDER BY date DESC, id DESC`,
  );
  return entries.map(({ period, ...entry }) =>
    period ? { ...entry, title: `Bill for ${formatPeriod(period)}` } : entry,
  );
}

export interface UsageHistory {
  unit: VolumeUnit;
  periods: { label: string; usage: string; yearBefore: string | null }[];
}

/** The last year of billed usage beside the year before, for the account's most recently billed metered schedule. */
export async function usageHistoryOf(db: Db, accountId: string): Promise<UsageHistory | null> {
  const billed = await query<{ period: DateRange; usage: string; unit: VolumeUnit }>(
    db,
    sql`WITH metered AS (SELECT * FROM billed_service WHERE account_id = ${accountId} AND usage IS NOT NULL)
        SELECT request -> 'period' AS period, sum(usage) AS usage, usage_unit AS unit FROM metered
        WHERE (schedule, usage_unit) = (SELECT schedule, usage_unit FROM metered ORDER BY period_from DESC, position LIMIT 1)
        GROUP BY period_from, 1, 3 ORDER BY period_from`,
  );
  const latest = billed.at(-1);
  if (!latest) return null;
  const lastYear = billed.filter(({ period }) => period.from > addMonths(latest.period.from, -12));
  return {
    unit: latest.unit,
    periods: lastYear.map(({ period, usage }) => ({
      label: formatPeriod(period),
      usage,
      yearBefore: billed.find((other) => other.period.from === addMonths(period.from, -12))?.usage ?? null,
    })),
  };
}

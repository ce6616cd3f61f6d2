import type { Office } from "@/lib/access/office";
import { periodBefore, periodContaining } from "@/lib/core/calendar";
import { unique } from "@/lib/core/collections";
import { type DateRange, addMonths } from "@/lib/core/dates";
import type { VolumeUnit } from "@/lib/core/units";
import {
  type BillRun,
  type Cycle,
  type Db,
  type DraftStatus,
  type Sql,
  query,
  queryOne,
  sql,
} from "@/lib/platform/database";
import { currentRateBook } from "@/lib/utilities/rate-books";
import { periodOf, unbilledServices } from "./unbilled";

type Run = BillRun & { cycle: Cycle };

export interface RunTotals {
  /** The bills that are, or would be, posted. */
  count: number;
  total: string;
  held: number;
  setAside: number;
  flagged: number;
}

const POSTABLE = sql`status IN ('ready', 'approved')`;

export function draftTotals(db: Db, runId: string): Promise<RunTotals> {
  return queryOne(
    db,
    sql`SELECT count(*) FILTER (WHERE ${POSTABLE}) AS count, coalesce(sum(total) FILTER (WHERE ${POSTABLE}), 0.00) AS total,
               count(*) FILTER (WHERE status = 'held') AS held, count(*) FILTER (WHERE status = 'set_aside') AS set_aside,
               count(*) FILTER (WHERE status = 'approved' OR (status = 'ready' AND flags <> '{}')) AS flagged
        FROM draft WHERE run_id = ${runId}`,
  );
}

export async function runTotals(db: Db, run: BillRun): Promise<RunTotals> {
  const drafts = await draftTotals(db, run.id);
  if (run.status === "in_review") return drafts;
  const posted = await queryOne<Pick<RunTotals, "count" | "total">>(
    db,
    sql`SELECT count(*), coalesce(sum(current_charges), 0.00) AS total FROM invoice WHERE run_id = ${run.id}`,
  );
  return { ...drafts, ...posted };
}

export interface Staleness {
  ratesChanged: boolean;
  /** Drafts that would be posted but whose inputs have changed. These block posting. */
  changedBills: number;
  /** Accounts that were left out and have since been mended or added. These only miss the run. */
  changedOthers: number;
}

export async function stalenessOf(office: Office, run: Run): Promise<Staleness> {
  const rateBook = await currentRateBook(office);
  const counts = await queryOne<Omit<Staleness, "ratesChanged">>(
    office.db,
    sql`SELECT count(*) FILTER (WHERE ${POSTABLE}) AS changed_bills,
               count(*) FILTER (WHERE NOT ${POSTABLE}) + (
                 SELECT count(DISTINCT account_id) FROM ${unbilledServices(rateBook.book, run.cycle, periodOf(run))} s
                 WHERE NOT EXISTS (SELECT FROM draft WHERE run_id = ${run.id} AND account_id = s.account_id)) AS changed_others
        FROM draft d JOIN account a ON a.id = d.account_id WHERE d.run_id = ${run.id} AND a.revision <> d.account_revision`,
  );
  return { ...counts, ratesChanged: rateBook.id !== run.rateBookId };
}

export interface RunException {
  accountId: string;
  accountNumber: string;
  customer: string;
  street: string | null;
  status: DraftStatus;
  reason: string | null;
  flags: string[];
  total: string | null;
  usualTotal: string | null;
}

export const EXCEPTIONS_PER_PAGE = 25;

/** Largest first. Accounts that could not be priced come last, since a half-read cycle has hundreds. */
export function runExceptions(db: Db, runId: string, page: number): Promise<RunException[]> {
  return query(
    db,
    sql`SELECT d.account_id, a.number AS account_number, c.name AS customer, p.street, d.status, d.reason, d.flags, d.total, d.usual_total
        FROM draft d JOIN account a ON a.id = d.account_id JOIN customer c ON c.id = a.customer_id LEFT JOIN property p ON p.id = a.property_id
        WHERE d.run_id = ${runId} AND (d.status <> 'ready' OR d.flags <> '{}')
        ORDER BY d.total DESC NULLS LAST, d.usual_total DESC NULLS LAST, a.number LIMIT ${EXCEPTIONS_PER_PAGE} OFFSET ${(page - 1) * EXCEPTIONS_PER_PAGE}`,
  );
}

interface ServiceTotal {
  schedule: string;
  name: string;
  count: number;
  usage: string | null;
  usageUnit: VolumeUnit | null;
  amount: string;
}

export interface ServiceComparison {
  name: string;
  thisRun?: ServiceTotal;
  lastPeriod?: ServiceTotal;
  yearAgo?: ServiceTotal;
}

function totalsOf(db: Db, where: Sql): Promise<ServiceTotal[]> {
  return query(
    db,
    sql`SELECT schedule, max(name) AS name, sum(count) AS count, trim_scale(sum(usage)) AS usage, max(usage_unit) AS usage_unit, sum(amount) AS amount
      FROM run_total t JOIN bill_run r ON r.id = t.run_id WHERE ${where} GROUP BY schedule HAVING sum(count) > 0 ORDER BY sum(amount) DESC`,
  );
}

/** Totals by service, beside all that was billed for the period before and for the same period a year ago. */
export async function compareServices(db: Db, run: Run): Promise<ServiceComparison[]> {
  const postedFor = (period: DateRange): Sql =>
    sql`r.cycle_id = ${run.cycleId} AND r.period_from = ${period.from} AND NOT is_draft`;
  const period = periodOf(run);
  const thisRun = await totalsOf(db, sql`r.id = ${run.id} AND is_draft = ${run.status === "in_review"}`);
  const lastPeriod = await totalsOf(db, postedFor(periodBefore(run.cycle, period)));
  const yearAgo = await totalsOf(db, postedFor(periodContaining(run.cycle, addMonths(period.from, -12))));
  const all = [...thisRun, ...lastPeriod, ...yearAgo];
  return unique(all.map(({ schedule }) => schedule)).map((code) => {
    const within = (totals: ServiceTotal[]): ServiceTotal | undefined =>
      totals.find(({ schedule }) => schedule === code);
    return {
      name: within(all)?.name ?? code,
      thisRun: within(thisRun),
      lastPeriod: within(lastPeriod),
      yearAgo: within(yearAgo),
    };
  });
}

export function runProgress(db: Db, runId: string): Promise<{ done: number; total: number }> {
  return queryOne(
    db,
    sql`SELECT coalesce(sum(cardinality(account_ids)) FILTER (WHERE is_done), 0) AS done, coalesce(sum(cardinality(account_ids)), 0) AS total
        FROM run_chunk WHERE run_id = ${runId}`,
  );
}

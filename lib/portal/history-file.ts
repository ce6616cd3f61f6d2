import { startCsv } from "@/lib/core/csv";
import { type VolumeUnit, unitName } from "@/lib/core/units";
import { type Db, query, sql } from "@/lib/platform/database";
import { type TimelineEntry, timelineOf } from "@/lib/reports/account-history";

/** What a customer may see of the timeline: no staff notes. */
export const isMoneyEntry = ({ kind }: TimelineEntry): boolean =>
  kind === "bill" || kind === "charge" || kind === "credit";

export async function historyCsv(db: Db, accountId: string): Promise<string> {
  const usage = await query<{ invoiceId: string; usage: string; unit: VolumeUnit }>(
    db,
    sql`SELECT DISTINCT ON (invoice_id) invoice_id, trim_scale(usage) AS usage, usage_unit AS unit FROM billed_service
        WHERE account_id = ${accountId} AND usage IS NOT NULL ORDER BY invoice_id, position`,
  );
  const rows = (await timelineOf(db, accountId))
    .filter(isMoneyEntry)
    .toReversed()
    .map(({ id, date, title, detail, amount, balance }) => {
      const used = usage.find(({ invoiceId }) => invoiceId === id);
      return [date, title, detail, used?.usage ?? "", used ? unitName(used.unit) : "", amount ?? "", balance];
    });
  return startCsv([["Date", "Entry", "Detail", "Usage", "Unit", "Amount", "Balance"], ...rows]);
}

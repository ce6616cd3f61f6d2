import type { Office } from "@/lib/access/office";
import { type CycleCalendar, nearestPeriodEnd } from "@/lib/core/calendar";
import { groupBy } from "@/lib/core/collections";
import { type CalendarDate, daysBetween, earlier, formatDate } from "@/lib/core/dates";
import { decimal, formatNumber } from "@/lib/core/decimal";
import { UserError } from "@/lib/core/errors";
import { lockAccounts } from "@/lib/ledger/locks";
import { closeOrdersAnswered } from "@/lib/metering/field-orders";
import { checkFitsDials } from "@/lib/metering/meters";
import type { ReadingKind } from "@/lib/metering/vocabulary";
import { copyRows, newId, query, sql } from "@/lib/platform/database";
import { currentRateBook } from "@/lib/utilities/rate-books";
import { type Importer, type RowOutcome, finderOf, outcomesOf, parseAll } from "./importer";
import { READING_FIELDS, type ReadingRow, readingRow } from "./reading-rows";

interface Installation {
  code: string;
  id: string;
  accountId: string;
  dials: number | null;
  installedOn: CalendarDate;
  openingReading: string;
  removedOn: CalendarDate | null;
}

interface Terms extends Pick<CycleCalendar, "frequency" | "firstMonth"> {
  accountId: string;
  endsOn: CalendarDate | null;
  billedThrough: CalendarDate | null;
}

interface Stored {
  id: string;
  meterId: string;
  closesOn: CalendarDate;
  readOn: CalendarDate;
  value: string;
  kind: ReadingKind;
  importId: string | null;
  isInForce: boolean;
}

// A reading this close to a move-out or removal is the last one, taken a little early or late.
const FINAL_READING_DAYS = 5;

// Reaches the end of the nearest period on any cycle, and the reading before on most.
const DAYS_LOOKED_BACK = 200;

function backwardRemark(
  meter: Installation,
  others: Stored[],
  { closesOn, value }: Pick<Stored, "closesOn" | "value">,
): string | null {
  if (closesOn < meter.installedOn) return null;
  const opening = { closesOn: meter.installedOn, value: meter.openingReading };
  const previous = others
    .filter((other) => other.isInForce && other.closesOn < closesOn)
    .reduce((latest, other) => (other.closesOn > latest.closesOn ? other : latest), opening);
  return decimal(value).lt(previous.value)
    ? `It is below the earlier reading of ${formatNumber(previous.value, 0, 6)}.`
    : null;
}

/** The last day that a reading bills. One from before the meter's starting reading is only history. */
function closingDay(meter: Installation, terms: Terms | undefined, readOn: CalendarDate): CalendarDate {
  if (readOn < meter.installedOn) return readOn;
  if (!terms) throw new UserError("Its account has no metered service, so the reading belongs to no period.");
  const lastDay = meter.removedOn ? earlier(meter.removedOn, terms.endsOn) : terms.endsOn;
  if (lastDay && daysBetween(lastDay, readOn) > FINAL_READING_DAYS)
    throw new UserError(`The meter's service ended on ${formatDate(lastDay)}.`);
  if (lastDay && daysBetween(readOn, lastDay) <= FINAL_READING_DAYS) return lastDay;
  const closesOn = earlier(nearestPeriodEnd(terms, readOn), lastDay);
  if (
    closesOn <= meter.installedOn ||
    daysBetween(meter.installedOn, readOn) < Math.abs(daysBetween(closesOn, readOn))
  ) {
    throw new UserError(
      `It is nearer to the meter's starting reading, of ${formatDate(meter.installedOn)}, than to the end of any period since.`,
    );
  }
  return closesOn;
}

async function loadTerms(office: Office, accountIds: string[]): Promise<Map<string, Terms>> {
  const { schedules } = (await currentRateBook(office)).book;
  const terms = await query<Terms>(
    office.db,
    sql`SELECT DISTINCT ON (s.account_id) s.account_id, y.frequency, y.first_month, s.ends_on,
               (SELECT max(served_to) FROM billed_service WHERE account_id = s.account_id AND usage IS NOT NULL) AS billed_through
        FROM service s JOIN cycle y ON y.id = s.cycle_id
        WHERE s.account_id = ANY(${accountIds}::uuid[]) AND s.schedule = ANY(${Object.keys(schedules).filter((code) => schedules[code]?.usage)}::text[])
        ORDER BY s.account_id, s.ends_on DESC NULLS FIRST, y.frequency`,
  );
  return new Map(terms.map((each) => [each.accountId, each]));
}

export const readings: Importer = {
  name: "Meter readings",
  description: "From a handheld, a radio system or another company. Older readings are kept as history, for estimates.",
  fields: () => Promise.resolve(READING_FIELDS),
  isUnfilled: (record) => Boolean(record.cell("meter")) && !record.cell("reading") && !record.cell("date"),

  async save(office, records, importId) {
    const { db, today, utility } = office;
    const { all, good } = parseAll(records, readingRow);
    const installations: Installation[] = [];
    const find = await finderOf<Installation>(
      office,
      "meter",
      good.map(({ meter }) => meter),
      (keys) => sql`SELECT serial AS code, id, account_id, dials, installed_on, opening_reading, removed_on FROM meter
                    WHERE utility_id = ${utility.id} AND code_key(serial) = ${keys} ORDER BY installed_on`,
      installations,
    );
    const accountIds = [
      ...(
        await lockAccounts(
          office,
          installations.map(({ accountId }) => accountId),
        )
      ).keys(),
    ];
    const termsOf = await loadTerms(office, accountIds);
    const stored = await query<Stored>(
      db,
      sql`SELECT id, meter_id, closes_on, read_on, value, kind, import_id, superseded_at IS NULL AS is_in_force FROM reading
          WHERE meter_id = ANY(${installations.map(({ id }) => id)}::uuid[]) AND closes_on >= (SELECT min(day) - ${DAYS_LOOKED_BACK}::int FROM unnest(${good.map(({ date }) => date)}::date[]) day)`,
    );
    const storedOf = groupBy(stored, ({ meterId }) => meterId);
    const added: (Omit<Stored, "isInForce"> & { accountId: string; replacesId: string | null })[] = [];

    function plan({ meter: code, date: readOn, reading, kind }: ReadingRow): RowOutcome {
      const { found, remark } = find(code);
      const meter = (found.findLast(({ installedOn }) => installedOn < readOn) ?? found[0]) as Installation;
      const message = `Meter ${meter.code}: ${formatNumber(reading, 0, 6)} on ${formatDate(readOn)}`;
      const earlierOnes = storedOf.get(meter.id) ?? [];
      const isOpening =
        reading.eq(meter.openingReading) && Math.abs(daysBetween(meter.installedOn, readOn)) <= FINAL_READING_DAYS;
      if (isOpening || earlierOnes.some((other) => other.readOn === readOn && reading.eq(other.value)))
        return { outcome: "unchanged", message, remark };
      if (readOn > today) throw new UserError(`${formatDate(readOn)} is in the future.`);
      checkFitsDials(reading, meter.dials, "reading");

      const terms = termsOf.get(meter.accountId);
      const closesOn = closingDay(meter, terms, readOn);
      const occupant = earlierOnes.find((other) => other.isInForce && other.closesOn === closesOn);
      const occupantWords =
        occupant && `${formatNumber(decimal(occupant.value), 0, 6)} of ${formatDate(occupant.readOn)}`;
      if (closesOn > meter.installedOn && terms?.billedThrough && closesOn <= terms.billedThrough) {
        throw new UserError(
          `Its period, to ${formatDate(closesOn)}, is already billed. Correct the reading on the account, which rebills it.`,
        );
      }
      if (occupant?.importId === importId)
        throw new UserError(
          `This file already gives the meter ${occupantWords} for the same period. Keep one of the two.`,
        );
      if (occupant && occupant.readOn > readOn && occupant.kind !== "estimated")
        throw new UserError(`The meter already has a later reading for that period: ${occupantWords}.`);

      const row = {
        id: newId(),
        accountId: meter.accountId,
        meterId: meter.id,
        closesOn,
        readOn,
        value: reading.toFixed(),
        kind,
        importId,
        replacesId: occupant?.id ?? null,
      };
      added.push(row);
      if (occupant) occupant.isInForce = false;
      storedOf.set(meter.id, [...earlierOnes, { ...row, isInForce: true }]);
      const purpose = closesOn < meter.installedOn ? "as history" : `for the period to ${formatDate(closesOn)}`;
      return {
        outcome: occupant ? "changed" : "new",
        message: `${message}, ${purpose}${occupant ? `, in place of ${occupantWords}` : ""}`,
        remark: remark ?? backwardRemark(meter, earlierOnes, row),
      };
    }

    const outcomes = outcomesOf(all, plan);
    await query(
      db,
      sql`UPDATE reading SET superseded_at = ${office.now} WHERE id = ANY(${added.flatMap(({ replacesId }) => replacesId ?? [])}::uuid[])`,
    );
    await copyRows(
      db,
      "reading",
      added.map((row) => ({ ...row, utilityId: utility.id, enteredBy: office.actor.name })),
    );
    await closeOrdersAnswered(office, added);
    return outcomes;
  },

  async undo(office, importId) {
    const { db } = office;
    const touched = await query<{ accountId: string }>(
      db,
      sql`SELECT DISTINCT account_id FROM reading WHERE import_id = ${importId}`,
    );
    await lockAccounts(
      office,
      touched.map(({ accountId }) => accountId),
    );
    const [billed] = await query<{ serial: string }>(
      db,
      sql`SELECT m.serial FROM reading r JOIN meter m ON m.id = r.meter_id
          WHERE r.import_id = ${importId} AND r.superseded_at IS NULL AND r.closes_on > m.installed_on AND EXISTS (
            SELECT FROM billed_service b WHERE b.account_id = r.account_id AND b.usage IS NOT NULL AND b.served_to >= r.closes_on) LIMIT 1`,
    );
    if (billed)
      throw new UserError(
        `Meter ${billed.serial} has been billed from this import, so it cannot be undone. Correct the readings on their accounts.`,
      );
    // A later import that replaced one of these must, if it is undone in turn, bring back the one from before both.
    await query(
      db,
      sql`UPDATE reading later SET replaces_id = gone.replaces_id FROM reading gone
          WHERE gone.import_id = ${importId} AND later.meter_id = gone.meter_id AND later.replaces_id = gone.id`,
    );
    const removed = await query<{ replacesId: string }>(
      db,
      sql`WITH gone AS (DELETE FROM reading WHERE import_id = ${importId} RETURNING replaces_id, superseded_at)
          SELECT replaces_id FROM gone WHERE replaces_id IS NOT NULL AND superseded_at IS NULL`,
    );
    await query(
      db,
      sql`UPDATE reading SET superseded_at = NULL WHERE id = ANY(${removed.map(({ replacesId }) => replacesId)}::uuid[])`,
    );
  },
};

import pg from "pg";
import { expect, test } from "vitest";
import { runSampleLoad } from "@/lib/demo/sample-loads";
import { SAMPLES } from "@/lib/demo/samples";
import { queueImport } from "@/lib/imports/uploads";
import { database, query, sql } from "@/lib/platform/database";
import { startStudy, studyInput } from "@/lib/ratemaking/studies";
import { workStudy } from "@/lib/ratemaking/work-study";
import { useDatabase } from "./support/database";
import { preview, work } from "./support/imports";
import { Town } from "./support/town";

// A job loses its connection while the database still answers on others, as when PostgreSQL restarts quickly.

useDatabase();

const WAITING = sql`FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;

/** Ends the job's connections once they are stuck on the table, and says how the job ended. */
async function cutOffAt(table: string, job: () => Promise<unknown>, connections = 1) {
  const holder = new pg.Client(process.env.DATABASE_URL);
  await holder.connect();
  await holder.query(`BEGIN; LOCK TABLE ${table}`);
  const ending = Promise.allSettled([job()]);
  await expect.poll(() => query(database(), sql`SELECT pid ${WAITING}`), { timeout: 60_000 }).toHaveLength(connections);
  await query(database(), sql`SELECT pg_terminate_backend(pid) ${WAITING}`);
  const [{ status }] = await ending;
  await holder.end();
  return status;
}

test("an import goes back to the queue, and is saved once by the next try", async () => {
  const town = (await Town.open("cleona")).on("2026-04-01");
  await town.account({ sewer: {} }, { meter: {} });
  const checked = await preview(town, "readings", "Meter,Date,Reading\nM1,3/31/2026,9000");
  await queueImport(town.office, checked.id, "importing");

  const ending = await cutOffAt("reading", () => work(town, checked));
  const { status, error } = await town.db.import.findUnique({ where: { id: checked.id } });
  expect([status, error, ending]).toEqual(["importing", null, "rejected"]);
  expect(await work(town, checked)).toMatchObject({ status: "imported", error: null });
  expect(await town.db.reading.count({ where: { utilityId: town.utility.id } })).toBe(1);
});

test("a rate study goes back to the queue, and is finished by the next try", async () => {
  const town = (await Town.open("bangor")).on("2026-04-01");
  await town.account({ "sewer-flat": {} });
  await town.bill("2026-03-31");
  const { id } = await startStudy(town.office, studyInput.parse({}));
  const stored = () => town.db.rateStudy.findUnique({ where: { id } });

  const ending = await cutOffAt("bill_run", () => workStudy(town.db, id));
  expect([(await stored()).error, ending]).toEqual([null, "rejected"]);
  await workStudy(town.db, id);
  expect(await stored()).toMatchObject({ error: null, result: { total: { studied: "114.50" } } });
});

test("a load of the samples goes back to the queue, and says what went wrong on its third fault", async () => {
  const db = database();
  const { id } = await db.sampleLoad.create({ data: {} });
  const stored = () => db.sampleLoad.findUnique({ where: { id } });
  const cutOff = () => cutOffAt("utility", () => runSampleLoad(db, id, new Date()), SAMPLES.length);

  expect([await cutOff(), await cutOff()]).toEqual(["rejected", "rejected"]);
  expect(await stored()).toMatchObject({ error: null, finishedAt: null });
  expect(await cutOff()).toBe("fulfilled");
  expect(await stored()).toMatchObject({ error: expect.stringMatching(/connection/i), finishedAt: expect.any(Date) });
});

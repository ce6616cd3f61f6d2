import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { request as httpRequest } from "node:http";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CURBSTOP, openOffice } from "@/lib/access/office";
import { STAFF_ROLES } from "@/lib/access/roles";
import { debitTotals, makeDebitFile } from "@/lib/autopay/debit-files";
import { addBankDays, planDebits } from "@/lib/autopay/plan-debits";
import { startRun } from "@/lib/billing/runs";
import { workRun } from "@/lib/billing/work-run";
import { addDays } from "@/lib/core/dates";
import { deliverRun } from "@/lib/delivery/deliver-run";
import { makePrintFile } from "@/lib/delivery/print-files";
import { addSample } from "@/lib/demo/add-sample";
import { SAMPLES } from "@/lib/demo/samples";
import { database } from "@/lib/platform/database";
import { draftFromSource } from "@/lib/ratemaking/drafts";
import { cyclesOf } from "@/lib/utilities/cycles";
import { currentRateBook } from "@/lib/utilities/rate-books";
import { useDatabase } from "@/test/support/database";
import { preview } from "@/test/support/imports";
import { ROOT, startServer, temporaryFolder } from "@/test/support/processes";
import { Town } from "@/test/support/town";
import { AUTH_SECRET, builtActions, callAction, cookieOfNewUser } from "../support/http";
import { ACTION_RULES, PEOPLE, ROUTE_RULES, listed } from "./rules";

useDatabase();

const folder = temporaryFolder();
let server, cookies, records, elsewhere;

/** A sample utility with one of every record that has an address. */
async function furnish(db) {
  const now = new Date();
  await addSample(
    db,
    SAMPLES.find(({ rateBook }) => rateBook === "bangor"),
    40,
    now,
  );
  const office = openOffice(db, await db.utility.findFirstOrThrow(), CURBSTOP, now);
  const first = async (model, where = {}) => (await db[model].findFirstOrThrow({ where, orderBy: { id: "asc" } })).id;
  const account = await db.account.findFirstOrThrow({ where: { number: "10001" } });
  const postedRun = await first("billRun");
  await deliverRun(office, { runId: postedRun, layout: "data", isReprint: false });
  await makePrintFile(db, await first("printFile"));
  const cycle = (await cyclesOf(office)).find(({ code }) => code === "quarterly");
  const openRun = (
    await startRun(office, { cycleId: cycle.id, period: cycle.period.from, billDate: null, dueDate: null })
  ).id;
  await workRun(db, openRun, now);
  const debitOn = addBankDays(office.today, 2);
  await makeDebitFile(office, { debitOn, seenTotal: debitTotals(await planDebits(office, debitOn)).total });
  const draft = await draftFromSource(
    office,
    "Next year",
    addDays(office.today, 60),
    (await currentRateBook(office)).source.replaceAll("116.69", "120.00"),
  );
  const imported = await preview({ office, db, now }, "readings", "Meter,Date,Reading\nnone,1/1/2026,5");
  const logo = await db.logo.create({
    data: { utilityId: office.utility.id, type: "image/png", bytes: Buffer.from("png") },
  });
  return {
    account: account.id,
    customer: account.customerId,
    property: account.propertyId,
    postedRun,
    openRun,
    draft: draft.id,
    import: imported.id,
    logo: logo.id,
    bill: await first("invoice", { accountId: account.id }),
    payment: await first("credit", { kind: "payment" }),
    batch: await first("paymentBatch"),
    notice: await first("notice", { action: "letter" }),
    permit: await first("permit"),
    ...Object.fromEntries(
      await Promise.all(
        ["certification", "debitFile", "printFile", "feeInvoice", "application", "escrow"].map(async (model) => [
          model,
          await first(model),
        ]),
      ),
    ),
    ladder: "sewer",
    stage: "1",
    schedule: "sanitation",
  };
}

beforeAll(async () => {
  const db = database();
  process.env.CURBSTOP_ENCRYPTION_KEY = "a key for these tests only";
  records = await furnish(db);
  const { id: utilityId } = await db.utility.findFirstOrThrow();
  elsewhere = (await Town.open("bangor")).utility;
  const staff = (role, rest = {}) => ({ memberships: { create: { utilityId, role } }, ...rest });
  const neighbor = await db.account.findFirstOrThrow({ where: { number: "10002" } });
  const users = {
    customer: { accountAccess: { create: { accountId: records.account } } },
    otherCustomer: { accountAccess: { create: { accountId: neighbor.id } } },
    otherStaff: { memberships: { create: { utilityId: elsewhere.id, role: "administrator" } } },
    ...Object.fromEntries(STAFF_ROLES.map((role) => [role, staff(role)])),
    owner: staff("administrator", { isOwner: true }),
  };
  cookies = { nobody: "" };
  for (const [who, data] of Object.entries(users)) cookies[who] = await cookieOfNewUser(db, data);
  const { DATABASE_URL, CURBSTOP_ENCRYPTION_KEY } = process.env;
  server = await startServer({ DATABASE_URL, CURBSTOP_ENCRYPTION_KEY, AUTH_SECRET, CURBSTOP_DATA_DIR: folder });
});

afterAll(async () => {
  await server?.signal("SIGINT");
  rmSync(folder, { recursive: true });
});

const addressOf = (route: string, slug = "bangor") =>
  route.replace("~", `/u/${slug}`).replace(/\{(\w+)\}/g, (_, name) => records[name] ?? name);

/** Whether it answered, or else refused. Anything that is neither, such as a server error, fails the test. */
async function outcomeOf(address: string, who: string) {
  const upload = address.includes("/upload/") && { method: "POST", body: "Account\n1" };
  const response = await fetch(server.url + address, {
    headers: { cookie: cookies[who], Origin: server.url },
    redirect: "manual",
    ...upload,
  });
  await response.arrayBuffer();
  if (response.status === 307) return response.headers.get("location").endsWith("/sign-in") ? "refused" : "answered";
  return response.ok ? "answered" : [401, 403, 404].includes(response.status) ? "refused" : response.status;
}

test("every route has a rule, and answers only those that it names", async () => {
  const shapeOf = (route: string) => route.replace("~", "/u/*").replace(/\{\w+\}|\[[^\]]+\]/g, "*");
  const onDisk = readdirSync(path.join(ROOT, "app"), { recursive: true })
    .filter((file) => /(^|\/)(page|route)\.\w+$/.test(file))
    .map((file) => shapeOf(`/${file}`.replace(/\/\([^)]+\)|\/[^/]+$/g, "") || "/"));
  expect(new Set(listed(ROUTE_RULES).map(([route]) => shapeOf(route)))).toEqual(new Set(onDisk));

  for (const [route, allowed] of listed(ROUTE_RULES)) {
    const outcomes = await Promise.all(PEOPLE.map(async (who) => [who, await outcomeOf(addressOf(route), who)]));
    expect
      .soft(Object.fromEntries(outcomes), route)
      .toEqual(Object.fromEntries(PEOPLE.map((who) => [who, allowed.includes(who) ? "answered" : "refused"])));
  }
});

test("another utility's staff cannot reach a record by putting its id in their own address", async () => {
  const routes = listed(ROUTE_RULES)
    .map(([route]) => route)
    .filter((route) => route.startsWith("~") && /[\da-f-]{36}/.test(addressOf(route)));
  expect(routes.length).toBeGreaterThan(30);
  for (const route of routes)
    expect.soft(await outcomeOf(addressOf(route, elsewhere.slug), "otherStaff"), route).toBe("refused");
});

test("every server action has a rule, and refuses all others before it reads the form", async () => {
  const actions = builtActions();
  expect(
    listed(ACTION_RULES)
      .map(([name]) => `${name}Action`)
      .sort(),
  ).toEqual(Object.keys(actions).sort());
  const eventsBefore = await database().auditEvent.count();
  // With no submission key, an action that lets someone in still does nothing.
  const form = { _utility: "bangor", accountId: records.account, number: "1", code: "0000-0000-0000" };
  for (const [name, allowed] of listed(ACTION_RULES).filter(([name]) => name !== "signOut")) {
    const answers = await Promise.all(
      PEOPLE.map((who) => callAction(server.url, cookies[who], actions[`${name}Action`], form)),
    );
    expect
      .soft(
        answers.filter((answer) => !answer.includes('"ok":false') || answer.includes("went wrong")),
        name,
      )
      .toEqual([]);
    const admitted = PEOPLE.filter(
      (_, index) =>
        !/You are signed out|Your role does not allow|Only the (first administrator|account's customer)/.test(
          answers[index],
        ),
    );
    expect.soft(admitted, name).toEqual(PEOPLE.filter((who) => allowed.includes(who)));
  }
  expect(await database().auditEvent.count()).toBe(eventsBefore);
});

test("each page has a policy that runs only its own scripts, and an oversized request is refused unread", async () => {
  const [first, second] = [await fetch(`${server.url}/sign-in`), await fetch(`${server.url}/sign-in`)];
  const nonceOf = ({ headers }) =>
    /script-src 'nonce-([^']+)' 'strict-dynamic';/.exec(headers.get("content-security-policy"))[1];
  const scripts = (await first.text()).match(/<script[^>]*>/g);
  expect(scripts.filter((tag) => !tag.includes(`nonce="${nonceOf(first)}"`))).toEqual([]);
  expect([nonceOf(second) === nonceOf(first), first.headers.get("x-content-type-options")]).toEqual([false, "nosniff"]);
  const asked = httpRequest(`${server.url}/api/auth/callback/credentials`, {
    method: "POST",
    headers: { "Content-Length": 5e9 },
  });
  asked.flushHeaders();
  expect((await once(asked, "response"))[0].statusCode).toBe(413);
  asked.destroy();
});

import { parse } from "csv-parse/sync";
import { expect, onTestFinished, test } from "vitest";
import { formatCode } from "@/lib/access/enrollment";
import { timelineOf } from "@/lib/reports/account-history";
import { useDatabase } from "@/test/support/database";
import { startMailServer } from "@/test/support/mail-server";
import { chooseMail, deliver, openMailServer } from "@/test/support/mailing";
import { pdfText } from "@/test/support/pdf-text";
import { Town } from "@/test/support/town";
import { sendAlerts } from "./alerts";
import { deliveryStanding } from "./deliver-run";
import { sendMail } from "./send-mail";

useDatabase();

/** Each is billed $116.69 on April 1, due May 1, 2026. */
async function billed(...customers) {
  const town = (await Town.open("bangor")).on("2026-04-01");
  const accounts = [];
  for (const customer of customers)
    accounts.push(
      await town.account({ sanitation: {} }, { customer: { name: `Name ${accounts.length}`, ...customer } }),
    );
  return { town, accounts, run: await town.bill("2026-01-01") };
}

const namesIn = async ({ bytes }) =>
  [...new Set((await pdfText(bytes)).text.match(/Name \d/g))].map((name) => Number(name.at(-1)));
const at = (zip: string) => ({ mailingAddress: `1 Far Rd\nElsewhere, PA ${zip}` });

test("with no mail server everything prints, in ZIP code order, a page a bill, and only once", async () => {
  const { town, accounts, run } = await billed(
    at("19000"),
    { mailingAddress: "Rue Neuve 1\nBelgium" },
    {},
    at("08500-1234"),
    at("17999"),
  );
  await chooseMail(town, accounts[0], "ada@home.example", "isPaperless");
  const [file] = await deliver(town, run);
  expect(await namesIn(file)).toEqual([3, 2, 4, 0, 1]);
  expect(await pdfText(file.bytes)).toMatchObject({ pages: 5 });
  expect(await deliver(town, run)).toMatchObject([{ id: file.id, firstZip: "08500-1234", lastZip: "19000" }]);

  // Two sheets, whose four cut piles stack in the same order.
  const [cards] = await deliver(town, run, "postcard", true);
  expect(await namesIn(cards)).toEqual([3, 4, 1, 2, 0]);
  expect((await pdfText(cards.bytes)).text).not.toContain(formatCode(accounts[0].portalCode));
});

test("a print house gets a row a bill, with what users typed as text", async () => {
  const { town, run } = await billed({ name: '=HYPERLINK("x")' });
  const [file] = await deliver(town, run, "data");
  expect(parse(Buffer.from(file.bytes), { columns: true, bom: true })).toMatchObject([
    {
      Name: `'=HYPERLINK("x")`,
      "Amount due": "116.69",
      "If late": "After May 1, 2026: $128.36",
      "Charge 1 amount": "116.69",
      "Address 2": "Testville, PA 17000",
    },
  ]);
});

test("a refused address falls back to paper, a busy one is tried again, and each is logged on its account", async () => {
  const server = await openMailServer();
  const { town, accounts, run } = await billed({}, {}, {});
  for (const [index, name] of ["ada", "gone", "busy"].entries())
    await chooseMail(town, accounts[index], `${name}@home.example`, "isPaperless");
  server.busy.add("busy@home.example");
  await deliver(town, run);
  expect(await deliveryStanding(town.db, run.id)).toMatchObject({
    sent: 1,
    failed: 1,
    queued: 1,
    toPrint: 1,
    toEmail: 0,
  });
  expect(await namesIn((await deliver(town, run))[0])).toEqual([1]);
  expect(await town.db.account.findUnique({ where: { id: accounts[1].id } })).toMatchObject({ isPaperless: false });
  server.busy.clear();
  await sendMail(town.db, new Date(town.now.getTime() + 60_000));
  expect(server.inbox.flatMap(({ recipients }) => recipients)).toEqual(["ada@home.example", "busy@home.example"]);
  const logged = async (account) => (await timelineOf(town.db, account.id)).find(({ kind }) => kind === "mail").detail;
  expect([await logged(accounts[0]), await logged(accounts[1])]).toEqual([
    "Sent to ada@home.example",
    expect.stringMatching(/^Could not be sent to gone@home.example.*No such user/),
  ]);
});

test("mail waits for a server that is away, and after two days its bills go on paper", async () => {
  const server = await openMailServer();
  const { town, accounts, run } = await billed({});
  await chooseMail(town, accounts[0], "ada@home.example", "isPaperless", "wantsReceipts");
  await server.stop();
  await deliver(town, run);
  expect(await deliveryStanding(town.db, run.id)).toMatchObject({
    queued: 1,
    toPrint: 0,
    mailError: expect.stringContaining("ECONNREFUSED"),
  });
  await town.on("2026-04-04").pay(accounts[0], "10");
  await sendMail(town.db, town.now);
  expect(await deliveryStanding(town.db, run.id)).toMatchObject({ failed: 1, toPrint: 1 });
  const back = await startMailServer(server.port);
  onTestFinished(back.stop);
  await sendMail(town.db, new Date(town.now.getTime() + 30_000));
  expect(back.inbox).toMatchObject([{ subject: "We received your payment of $10.00" }]);
});

test("names stay text in an email's headers and its HTML", async () => {
  const server = await openMailServer();
  const { town, accounts, run } = await billed({ name: '<img src=x> & "Sons"' });
  await town.db.utility.update({
    where: { id: town.utility.id },
    data: { name: 'Água" <thief@evil.example>\r\nBcc: spy@evil.example' },
  });
  await chooseMail(town, accounts[0], "ada@home.example", "isPaperless");
  await deliver(town, run);
  const [{ from, recipients, headers, html, text }] = server.inbox;
  expect([from.value.length, from.value[0].address, recipients, headers.has("bcc")]).toEqual([
    1,
    "billing@127.0.0.1",
    ["ada@home.example"],
    false,
  ]);
  expect(html).not.toContain("<img");
  expect(text).toContain('<img src=x> & "Sons"');
});

test("reminders and usage warnings go once, and only to those who asked", async () => {
  const server = await openMailServer();
  const town = (await Town.open("cleona")).on("2026-04-01");
  const [asked, silent] = [
    await town.account({ sewer: {} }, { meter: {} }),
    await town.account({ sewer: {} }, { meter: {} }),
  ];
  await chooseMail(town, asked, "ada@home.example", "wantsReminders", "wantsUsageAlerts");
  await chooseMail(town, silent, "ben@home.example");
  async function day(date: string) {
    for (const chore of [sendAlerts, sendAlerts]) await chore(town.on(date).office);
    await sendMail(town.db, town.now);
    return server.inbox.splice(0).map(({ recipients, subject }) => `${recipients} ${subject}`);
  }
  for (const { meter } of [asked, silent]) await town.read(meter, "2026-03-31", "4000");
  await town.bill("2026-01-01");
  expect(await day("2026-04-25")).toEqual([]);
  expect(await day("2026-04-26")).toEqual(["ada@home.example $55.00 is due May 1, 2026"]);
  for (const { meter } of [asked, silent]) await town.on("2026-07-01").read(meter, "2026-06-30", "24000");
  await town.bill("2026-04-01");
  expect(await day("2026-07-01")).toEqual(["ada@home.example Your water use is unusually high"]);
});

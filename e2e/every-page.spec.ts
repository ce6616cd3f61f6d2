import { rmSync } from "node:fs";
import path from "node:path";
import { closeDatabase, database } from "@/lib/platform/database";
import { createUtility } from "@/lib/utilities/utilities";
import { furnish } from "../test/access/furnish";
import { ROUTE_RULES, listed, shapeOf, shapesOnDisk } from "../test/access/rules";
import { AUTH_SECRET, cookieOfNewUser } from "../test/support/http";
import { embeddedUrl, startServer, temporaryFolder } from "../test/support/processes";
import { expect, expectUsable, test } from "./support/office";

// With CURBSTOP_SCREENSHOTS naming a folder, this saves a picture of every page as every role in place of running axe.
const pictures = process.env.CURBSTOP_SCREENSHOTS;
const ROLES = pictures ? ["owner", "manager", "clerk", "auditor"] : ["owner"];
const [LAPTOP, PHONE] = [
  { width: 1366, height: 768 },
  { width: 360, height: 740 },
];

const folder = temporaryFolder();
const pages = listed(ROUTE_RULES).filter(([route]) => shapesOnDisk("page").has(shapeOf(route)));
const cookies = { nobody: "" };
let server, records;

test.beforeAll(async () => {
  server = await startServer({ CURBSTOP_DATA_DIR: folder, AUTH_SECRET });
  process.env.DATABASE_URL = embeddedUrl(folder);
  process.env.CURBSTOP_DATA_DIR = folder;
  const db = database();
  records = await furnish(db);
  await createUtility(
    db,
    { id: null, name: "Pat" },
    { name: "Empty", timeZone: "America/New_York", rateBook: null },
    new Date(),
  );
  const utilities = await db.utility.findMany();
  for (const who of ROLES) {
    const create = utilities.map(({ id }) => ({ utilityId: id, role: who === "owner" ? "administrator" : who }));
    cookies[who] = await cookieOfNewUser(db, { isOwner: who === "owner", memberships: { create } });
  }
  cookies.customer = await cookieOfNewUser(db, { accountAccess: { create: { accountId: records.account } } });
});

test.afterAll(async () => {
  await closeDatabase();
  await server.signal("SIGINT");
  rmSync(folder, { recursive: true });
});

async function lookAt(page, who: string, utility: string, size, isWanted: (route: string) => boolean) {
  const [name, value] = cookies[who].split("=");
  if (value) await page.context().addCookies([{ name, value, url: server.url }]);
  await page.setViewportSize(size);
  const routes = pages.filter(([route, allowed]) => allowed.includes(who) && isWanted(route)).map(([route]) => route);
  expect(routes).not.toEqual([]);
  for (const route of routes) {
    const address = route.replace("~", `/u/${utility}`).replace(/\{(\w+)\}/g, (_, record) => records[record] ?? record);
    expect((await page.goto(server.url + address)).status(), route).toBe(200);
    if (!pictures) await expectUsable(page);
    else
      await page.screenshot({
        fullPage: true,
        path: path.join(
          pictures,
          `${who}-${utility}-${size.width}`,
          `${route.replace(/\W+/g, "-").replace(/^-|-$/g, "") || "home"}.png`,
        ),
      });
  }
}

const isOffice = (route: string) => /^(~|\/utilities|\/profile)/.test(route);

for (const who of ROLES) {
  test(`every office page passes axe and fits a small laptop, as ${who}`, async ({ visitor }) => {
    test.slow();
    await lookAt(await visitor(), who, "bangor", LAPTOP, isOffice);
  });

  test(`so does each in an empty utility, as ${who}`, async ({ visitor }) => {
    await lookAt(
      await visitor(),
      who,
      "empty",
      LAPTOP,
      (route) => route.startsWith("~") && !/\{(?!aging|audit)/.test(route),
    );
  });
}

test("the portal and the public pages pass axe and fit a phone", async ({ visitor }) => {
  await lookAt(await visitor(), "customer", "bangor", PHONE, (route) => route.startsWith("/portal"));
  await lookAt(await visitor(), "nobody", "bangor", PHONE, () => true);
});

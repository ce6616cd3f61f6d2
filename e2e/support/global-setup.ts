import { rmSync } from "node:fs";
import { chromium, expect } from "@playwright/test";
import { startMailServer } from "@/test/support/mail-server";
import { curbstop, startServer, temporaryFolder } from "../../test/support/processes";
import { ADMIN, PASSWORD } from "./people";

/** Serves the production build from an empty folder, with small samples and a first administrator. */
export default async function setup() {
  const env = { CURBSTOP_DATA_DIR: temporaryFolder() };
  expect(await curbstop(["demo", "--password", PASSWORD, "--accounts", "60"], env)).toMatchObject({ code: 0 });
  // Only the tests that read mail start a server on this port. For the others it is away, and their mail waits.
  const mail = await startMailServer();
  await mail.stop();
  process.env.E2E_SMTP_PORT = String(mail.port);
  const server = await startServer({ ...env, SMTP_URL: mail.url });
  process.env.E2E_BASE_URL = server.url;

  const browser = await chromium.launch({ executablePath: process.env.CURBSTOP_CHROMIUM });
  const page = await browser.newPage();
  await page.goto(server.setupLink);
  await page.getByLabel("Your name").fill("Avery Admin");
  await page.getByLabel("Email").fill(ADMIN);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Create sign-in" }).click();
  await page.waitForURL(/\/u\//);
  await browser.close();

  return async () => {
    const verdict = await curbstop(["verify"], env);
    const { stderr } = await server.signal("SIGINT");
    rmSync(env.CURBSTOP_DATA_DIR, { recursive: true });
    expect(verdict, "the books after every browser test").toMatchObject({ code: 0 });
    expect(stderr, "the server's log").not.toContain('"level":50');
    expect(stderr, "the server's log").not.toContain(PASSWORD);
  };
}

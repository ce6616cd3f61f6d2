import { rmSync } from "node:fs";
import { startServer, temporaryFolder } from "../test/support/processes";
import { expect, expectUsable, fill, follow, press, test } from "./support/office";
import { PASSWORD } from "./support/people";

test("the first administrator joins by the printed link and loads the samples", async ({ page }) => {
  const env = { CURBSTOP_DATA_DIR: temporaryFolder() };
  const server = await startServer(env);
  try {
    await page.goto(server.url);
    await expect(page.getByText("Nobody has a sign-in yet")).toBeVisible();
    await page.goto(server.setupLink);
    await fill(page, { "Your name": "Robin First", Email: "robin@office.example", Password: "short" });
    await press(page, "Create sign-in");
    await expect(page.getByLabel("Password")).toHaveAccessibleDescription(/Use at least 10 characters/);
    await expect(page.getByLabel("Your name")).toHaveValue("Robin First");
    await fill(page, { Password: PASSWORD });
    await press(page, "Create sign-in");

    await press(page, "Load the samples");
    await expect(page.getByRole("progressbar")).toBeVisible();
    await expectUsable(page);
    await expect(page.getByText("Sample", { exact: true })).toHaveCount(5, { timeout: 160_000 });
    await follow(page, "Cleona Borough Authority");
    await expect(page.getByRole("link", { name: "100 of 200 meters read" })).toBeVisible();

    await page.goto(`${server.url}/u/cleona/settings/bills`);
    await expect(page.getByText("Every bill is printed, because no mail server is set")).toBeVisible();

    await page.goto(server.setupLink);
    await expect(page.getByRole("heading", { name: "This link has been used or has expired" })).toBeVisible();
  } finally {
    await server.signal("SIGINT");
    rmSync(env.CURBSTOP_DATA_DIR, { recursive: true });
  }
});

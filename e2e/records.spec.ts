import { readFileSync } from "node:fs";
import {
  card,
  createUtility,
  expect,
  expectUsable,
  figure,
  fill,
  follow,
  openAccount,
  press,
  submitDialog,
  test,
} from "./support/office";
import { ADMIN, CLERK } from "./support/people";

test("an empty utility says what to do next, and takes its rates from a file", async ({ signedIn }) => {
  const page = await signedIn(ADMIN);
  const office = await createUtility(page, "Blank Township", "Start empty");
  const emptyStates = {
    "": "Getting to your first bills",
    "/accounts": "No accounts yet",
    "/meters": "No meters yet",
    "/readings": "No meters to read",
    "/readings/exceptions": "No exceptions",
    "/readings/orders": "No open orders",
    "/runs/monthly": "No candidates",
    "/payments": "No payments yet",
    "/runs": "No bill runs yet",
    "/rates": "No rate schedules yet",
  };
  for (const [path, words] of Object.entries(emptyStates)) {
    await page.goto(office + path);
    await expect(page.getByText(words)).toBeVisible();
  }

  await follow(page, "Import");
  const source = readFileSync("ratebooks/avon-lake.yaml", "utf8");
  await fill(page, { "Rate book": source.replace("1.71", "1,71x") });
  await press(page, "Check and preview");
  await expect(page.getByRole("main").getByRole("alert")).toContainText(/Line \d+, at schedules > water/);
  await page
    .getByLabel("Open a file")
    .setInputFiles({ name: "rates.yaml", mimeType: "text/plain", buffer: Buffer.from(`\uFEFF${source}`, "utf16le") });
  await expect(page.getByLabel("Rate book", { exact: true })).toHaveValue(source);
  await press(page, "Check and preview");
  await press(page, "Save rate book");

  await follow(page, "Water");
  await fill(page, { Usage: "72,000" });
  await expect(card(page, "Calculator")).toContainText("Total$141.71");
  expect(await (await page.request.get(`${office}/rate-book/download`)).text()).toBe(source);

  await page.goto(`${office}/settings`);
  await fill(page, { Address: "1 Main St\nBlank, PA 17000", "Other holidays": "11/27/26" });
  await press(page, "Save settings");
  await expect(page.getByText("Settings saved.")).toBeVisible();
  await follow(page, "Cycles");
  await submitDialog(page, "Add cycle", { Name: "East side", "Due after days": "", "Or due on day": "15" });
  await expect(page.getByRole("row", { name: /East side/ })).toContainText("The 15th of each month");
});

test("a clerk edits every record on an account, and each change is audited", async ({ signedIn }) => {
  const page = await signedIn(ADMIN);
  const office = await createUtility(page, "Records Borough", "Start from Bangor Borough Authority");
  await page.goto(`${office}/accounts/new`);
  await fill(page, { Name: "Kept Name", "ZIP code": "12" });
  await press(page, "Open account");
  await expect(page.getByLabel("ZIP code")).toHaveAccessibleDescription("Use five digits, like 17042.");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Kept Name");

  const name = "<img src=x onerror=alert(1)> & Sons";
  const account = await openAccount(page, office, name, { Sanitation: true, "First day billed": "1/1/26" });
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await submitDialog(page, "Edit customer", { Name: "Noor Haddad", "Phone (optional)": "555-0100" });
  await submitDialog(page, "Add unit", { Name: "Shop", Kind: "Commercial", EDUs: "1.5" });
  await submitDialog(page, "Edit Shop", { EDUs: "2" });
  await expect(card(page, "Units")).toContainText("Commercial · 2 EDUs");
  await submitDialog(page, "Add service", { Schedule: "Sewer, metered", "First day billed": "1/1/26" });
  await submitDialog(page, "Details of Sewer, metered", { "Illegal sump pump": "Yes", "These apply from": "3/4/26" });
  await expect(card(page, "Services")).toContainText("Illegal sump pump: yes, from Mar 4, 2026");
  await submitDialog(page, "Add meter", { "Meter number": "00412", "Starting reading": "1,000" });
  await submitDialog(page, "Edit meter 00412", { "Route (optional)": "North" });
  await submitDialog(page, "Readings of meter 00412", { Reading: "9000" }, "Save reading");
  await expect(card(page, "Meters")).toContainText("Last read 9,000 on Jan 31, 2026");
  await submitDialog(page, "Add fee", { Fee: "Tapping fee", EDUs: "2" }, "Add $5,000.00");
  await submitDialog(page, "Add note", { Note: "Dog in the yard" }, "Add note");
  await expect(card(page, "Timeline")).toContainText("Dog in the yard");
  await expect(figure(page, "Balance")).toContainText("$5,000.00");

  await press(page, "Edit Sanitation");
  await press(page, "Delete");
  await expectUsable(page);
  await press(page, "Delete service");
  await expect(card(page, "Services")).not.toContainText("Sanitation");
  await submitDialog(page, "Edit or close", { "Moved out on (optional)": "6/30/26" });
  await expect(card(page, "Services")).toContainText("until Jun 30, 2026");

  await page.goto(`${office}/customers`);
  await submitDialog(page, "New customer", { Name: "Olive Owner" });
  await page.goto(account);
  await follow(page, /Mill Rd/);
  await press(page, "Edit property");
  await page.getByRole("combobox", { name: "Owner" }).fill("oliv");
  await page.getByRole("option", { name: /Olive Owner/ }).click();
  await press(page, "Save");
  await expect(card(page, "Property")).toContainText("Olive Owner");

  await page.goto(`${office}/audit?q=changed+unit`);
  await expect(page.getByRole("row", { name: /Changed unit/ })).toContainText(/Avery Admin.*EDUs: 1\.5 → 2/s);
});

test("lists page, sort, filter and export from the address, and Ctrl-K forgives a typo", async ({ signedIn }) => {
  const page = await signedIn(CLERK);
  await page.goto("/u/cleona/accounts");
  await follow(page, "Next");
  await expect(page.getByText("51–60 of 60")).toBeVisible();
  await follow(page, "Account");
  await page.reload();
  await expect(page.locator("tbody tr").first()).toContainText("10060");
  await follow(page, "Closed", page.getByRole("navigation", { name: "Filter" }));
  await expect(page.getByText("No accounts match")).toBeVisible();

  await page.goto("/u/cleona/accounts");
  await page.getByLabel("Search accounts").fill("10042");
  await expect(page.locator("tbody tr")).toHaveCount(1);
  const csv = await (
    await page.request.get(await page.getByRole("link", { name: "Export" }).getAttribute("href"))
  ).text();
  expect(
    csv
      .trim()
      .split("\n")
      .map((line) => line.split(",")[0]),
  ).toEqual(["Account", "10042"]);

  await page.keyboard.press("Control+k");
  await page.getByRole("combobox", { name: "Find an account" }).fill("morgan elery");
  await expect(page.getByRole("option").first()).toContainText("Morgan Ellery");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Morgan Ellery");
});

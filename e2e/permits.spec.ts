import {
  calculate,
  card,
  confirmDialog,
  createUtility,
  expect,
  expectUsable,
  figure,
  fill,
  follow,
  openAccount,
  pastQuarter,
  pdfBehind,
  post,
  press,
  submitDialog,
  test,
} from "./support/office";
import { ADMIN } from "./support/people";

async function startApplication(page, office: string, values) {
  await page.goto(`${office}/permits`);
  await expect(page.getByText("No applications")).toBeVisible();
  await follow(page, "New application");
  await fill(page, { Name: "Ridge Builders", "Where (optional)": "Lot 4", ...values });
  await press(page, "Start application");
  await expect(page.getByText("Invoices need an address")).toBeVisible();
  await fill(page, { "Mailing address (optional)": "1 Yard Rd\nBangor, PA 18013" });
  await press(page, "Start application");
  await page.waitForURL(/permits\/[\da-f-]{36}$/);
  return page.url();
}

async function invoiceFees(page, fees, total: string) {
  await follow(page, "Add permits and fees");
  for (const [name, values] of Object.entries(fees)) await fill(figure(page, name), { [name]: true, ...values });
  await expectUsable(page);
  await press(page, `Invoice ${total}`);
  await press(page, "Confirm");
  await page.waitForURL(/permits\/[\da-f-]{36}$/);
}

test("a Bangor development goes from application to the release of its escrows", async ({ signedIn }) => {
  const page = await signedIn(ADMIN);
  const office = await createUtility(page, "Bangor developments", "Start from Bangor Borough Authority");
  await page.goto(`${office}/permits/capacity`);
  await submitDialog(page, "Set capacity", { EDUs: "20" });
  const application = await startApplication(page, office, { "The work": "Quarry View", EDUs: "4" });

  await confirmDialog(page, "Request review", {}, { shows: "4 EDUs at $50.00 each = $200.00" });
  await confirmDialog(page, "Reserve", {}, { shows: "$183.20" });
  // 400 + 6,000 + 600 + 11,000 + 5,000
  await invoiceFees(
    page,
    {
      "Sewer connection permit": {},
      "Review escrow": {},
      "Administration charge": { "Estimated cost": "$10,000" },
      "Construction escrow": { "Estimated cost": "10000" },
      "Paving escrow": { "Estimated cost": "1,200" },
    },
    "$23,000.00",
  );
  expect(await pdfBehind(page, "Invoice 3")).toMatch(/Amount due \$23,000\.00.*110% of \$10,000\.00/);
  await confirmDialog(
    page,
    "Tap",
    { "Street address": "2 Quarry Ln", City: "Bangor", State: "PA", "ZIP code": "18013" },
    { shows: "$2,500.00" },
  );
  await submitDialog(page, "Take payment", {}, "Record $25,883.20");
  await expect(figure(page, "Held in escrow")).toContainText("$22,000.00");

  await submitDialog(
    page,
    "Issue Sewer connection permit",
    { "Conditions (optional)": "Call before digging" },
    "Issue permit",
  );
  expect(await pdfBehind(page, "Permit 1")).toMatch(/Ridge Builders.*Call before digging/);
  await submitDialog(page, "Record inspection", { Inspector: "Ida", Result: "Failed" }, "Record");
  await expect(card(page, "Inspections")).toContainText("Failed");
  await confirmDialog(
    page,
    "Record inspection",
    { Result: "Passed" },
    { submit: "Record", shows: "goes from $0.00 to $25.00" },
  );
  await submitDialog(page, "Connect 2 Quarry Ln", {}, "Connect");
  await confirmDialog(
    page,
    "Record inspection",
    { For: "Paving escrow", Result: "Passed" },
    { submit: "Record", shows: "can be released from" },
  );
  await expectUsable(page);

  await follow(page, "Review escrow");
  await press(page, "Draw");
  await fill(page, { "Paid to": "Slate Engineering", "Their invoice number": "88", Amount: "6,000.01" });
  await press(page, "Preview");
  await expect(page.getByLabel("Amount")).toHaveAccessibleDescription(/holds only \$6,000\.00/);
  await confirmDialog(page, null, { Amount: "4,250" }, { shows: "from $6,000.00 to $1,750.00" });
  await confirmDialog(page, "Release", {}, { shows: ["Released to Ridge Builders: $1,750.00", "still owes $25.00"] });
  expect(await pdfBehind(page, "Statement")).toMatch(/Slate Engineering.*-\$4,250\.00.*Held \$0\.00/);
  await expectUsable(page);

  await page.goto(application);
  await follow(page, "Paving escrow");
  await press(page, "Release");
  await press(page, "Preview");
  await expect(page.getByRole("dialog")).toContainText("It cannot be released yet. Held for 18 months");

  await page.goto(`${office}/permits/capacity`);
  for (const [label, edus] of Object.entries({ Connected: "1 EDU", Reserved: "3 EDUs", Available: "16 EDUs" }))
    await expect(figure(page, label)).toContainText(edus);
  await page.goto(`${office}/reports/escrows`);
  await expect(page.getByRole("row", { name: /^Total/ })).toHaveText(
    /\$22,000\.00\$4,250\.00\$1,750\.00\$0\.00\$16,000\.00/,
  );
});

test("Lebanon bills an industrial user from lab results, invoices a township, and holds a severance deposit", async ({
  signedIn,
}) => {
  const page = await signedIn(ADMIN);
  const quarter = pastQuarter(1);
  const office = await createUtility(page, "Lebanon industry", "Start from City of Lebanon Authority");
  const common = { "First day billed": quarter.from };
  await openAccount(page, office, "Annville Township", { ...common, Class: "Municipal" });
  const plant = await openAccount(page, office, "Bologna Works", {
    ...common,
    "Sewer, city": true,
    "Meter size": "2 inch",
    "Meter number": "P1",
    "Starting reading": "0",
    Class: "Industrial",
    "District (optional)": "Annville",
  });
  await submitDialog(page, "Readings of meter P1", { Reading: "1,000,000" }, "Save reading");
  await calculate(page, office, { Period: quarter.label });
  await expect(page.getByText("No lab result for BOD")).toBeVisible();
  const run = page.url();

  await page.goto(plant);
  for (const [day, BOD] of [
    [quarter.from, "400"],
    [quarter.to, "470"],
  ])
    await submitDialog(page, "Add lab results", {
      "Sampled on": day,
      BOD,
      "Suspended solids": "363",
      TKN: "45.7",
      Phosphorus: "6.6",
    });
  await page.goto(run);
  await press(page, "Recalculate");
  await expect(figure(page, "Held")).toContainText("0");
  // 5,300 + 308.17, and 834, 834, 83.4 and 8.34 pounds: 251.19 + 437.47 + 335.50 + 175.17
  await post(page, "1 bill, $6,807.50");

  await confirmDialog(page, "Invoice Annville", {}, { shows: "goes from $0.00 to $153.13" });
  await confirmDialog(
    page,
    "Amend Annville",
    { "Shut-offs": "1" },
    { shows: "from $153.13 to $228.13", reason: "One was missed" },
  );
  await expect(card(page, "Billing for municipalities")).toContainText("Invoice 2, $228.13");
  await page.goto(plant);
  await follow(page, /^Bill for/);
  expect(await pdfBehind(page, /PDF/)).toMatch(/BOD 400 and 470.*\(435 − 335\) mg\/L is 834 pounds/);

  await startApplication(page, office, { "The work": "Demolition" });
  await invoiceFees(page, { "Lateral severance deposit": {} }, "$4,500.00");
  await submitDialog(page, "Take payment", {}, "Record $4,500.00");
  await follow(page, "Lateral severance deposit");
  await confirmDialog(page, "Extend", {}, { shows: ["The deadline moves", "$100.00"] });
  await confirmDialog(page, "Release", {}, { shows: "from $4,500.00 to $0.00" });
});

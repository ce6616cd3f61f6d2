import { calculate, expectUsable, follow, press, test } from "./support/office";
import { ADMIN, CLERK, CUSTOMER } from "./support/people";

test("staff pages pass axe and fit a small laptop", async ({ signedIn }) => {
  const page = await signedIn(ADMIN);
  const office = "/u/avon-lake";
  for (const path of [
    "",
    "/accounts/new",
    "/readings",
    "/readings/exceptions",
    "/readings/sent",
    "/readings/orders",
    "/runs/monthly",
    "/imports",
    "/payments",
    "/autopay",
    "/adjustments",
    "/collections/penalties",
    "/runs",
    "/rates",
    "/rates/water",
    "/rate-book",
    "/audit",
    "/settings",
    "/settings/bills",
    "/settings/autopay",
    "/settings/cycles",
    "/settings/thresholds",
    "/settings/staff",
    "/settings/api",
    "/settings/backups",
    "/reports/close",
    "/reports/supply",
    "/accounts",
  ]) {
    await page.goto(office + path);
    await expectUsable(page);
  }
  await follow(page, "10001");
  await expectUsable(page);
  await press(page, "Take payment");
  await expectUsable(page);
  await calculate(page, office);
  await expectUsable(page);
});

test("the reading sheet and the portal pass axe and fit a 360-pixel phone", async ({ signedIn }) => {
  const phone = { width: 360, height: 740 };
  const clerk = await signedIn(CLERK);
  await clerk.setViewportSize(phone);
  await clerk.goto("/u/hopewell/readings");
  await expectUsable(clerk);

  const customer = await signedIn(CUSTOMER);
  await customer.setViewportSize(phone);
  await expectUsable(customer);
  await follow(customer, /Cleona/);
  await expectUsable(customer);
  await follow(customer, "See your latest bill");
  await expectUsable(customer);
});

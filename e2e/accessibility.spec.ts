import {
  card,
  createUtility,
  expect,
  expectUsable,
  figure,
  follow,
  openAccount,
  pastQuarter,
  test,
} from "./support/office";
import { ADMIN, CLERK, CUSTOMER } from "./support/people";

/** Presses Tab until the element has the focus, as someone with no mouse would. */
async function tabTo(page, target, mostPresses = 30) {
  await expect(target).toBeEnabled();
  for (
    let presses = 0;
    presses < mostPresses && !(await target.evaluate((each) => each === document.activeElement));
    presses += 1
  )
    await page.keyboard.press("Tab");
  await expect(target).toBeFocused();
}

test("a clerk finds an account, takes a payment, adds a note, keys a reading and posts a batch with no mouse", async ({
  signedIn,
}) => {
  const page = await signedIn(ADMIN);
  const office = await createUtility(page, "Keyboard Creek", "Start from Cleona Borough Authority");
  await openAccount(page, office, "Kay Board", {
    "Meter number": "K-1",
    "Starting reading": "0",
    "First day billed": pastQuarter(1).from,
  });
  await page.goto(office);
  const { keyboard } = page;
  async function use(role: string, name: string, scope = page) {
    await tabTo(page, scope.getByRole(role, { name, exact: true }).first());
    await keyboard.press("Enter");
  }
  async function goTo(subject: string) {
    await page.reload();
    await use("link", subject);
    await expect(page.getByRole("heading", { name: subject, level: 1 })).toBeVisible();
  }

  await expect(page.getByRole("button", { name: "Sign out" })).toBeEnabled();
  await keyboard.press("Control+k");
  await expect(page.getByRole("dialog").getByRole("combobox")).toBeFocused();
  await keyboard.type("kay bord");
  await expect(page.getByRole("option", { name: /Kay Board/ })).toHaveAttribute("aria-selected", "true");
  await keyboard.press("Enter");
  await use("button", "Take payment");
  await tabTo(page, page.getByLabel("Amount", { exact: true }));
  await expectUsable(page);
  await keyboard.type("20\n");
  await expect(figure(page, "Balance")).toContainText("$20.00");
  await use("button", "Add note");
  await tabTo(page, page.getByLabel("Note", { exact: true }));
  await keyboard.type("Called about a leak");
  await use("button", "Add note", page.getByRole("dialog"));
  await expect(card(page, "Timeline")).toContainText("Called about a leak");

  await goTo("Readings");
  await tabTo(page, page.getByLabel("Reading for meter K-1"));
  await keyboard.type("9000\n");
  await expect(page.getByText("1 of 1 read")).toBeVisible();

  await goTo("Payments");
  await use("button", "New batch");
  await tabTo(page, page.getByLabel("Deposit total"));
  await keyboard.type("15\n");
  await expect(page.getByLabel("Account or bill number")).toBeFocused();
  await keyboard.type("10001\n15\n");
  await expect(figure(page, "Left to key")).toContainText("The batch agrees");
  await tabTo(page, page.getByRole("button", { name: "Post batch" }), 45);
  await keyboard.press("Enter");
  await use("button", "Preview");
  await use("button", "Confirm");
  await expect(page.getByRole("link", { name: "Deposit slip" })).toBeVisible();
});

test("while a form is being saved, its button says that it takes no press and keeps the focus", async ({
  signedIn,
}) => {
  const page = await signedIn(ADMIN);
  await page.goto("/utilities");
  const held = new Promise((resolve) => page.route("**/utilities", resolve, { times: 1 }));
  const button = page.getByRole("button", { name: "Create utility" });
  await button.click();
  const request = await held;
  await expect(button).toBeDisabled();
  await expect(button).toBeFocused();
  await expectUsable(page);

  await request.continue();
  await expect(page.getByLabel("Utility name")).toHaveAttribute("aria-invalid", "true");
  await expect(button).toBeEnabled();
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

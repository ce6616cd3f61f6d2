import { createUtility, expect, figure, fill, follow, inviteStaff, press, submitDialog, test } from "./support/office";
import { ADMIN, CLERK, CUSTOMER, MANAGER, PASSWORD } from "./support/people";

const statusOf = async (page, address) => (await page.request.get(address, { maxRedirects: 0 })).status();

test("each page and download answers only to the roles that may have it", async ({ visitor, signedIn, joined }) => {
  const admin = await signedIn(ADMIN);
  const office = "/u/lebanon";
  const elsewhere = await createUtility(admin, "Elsewhere Water", "Start empty");
  const people = {
    nobody: await visitor(),
    customer: await signedIn(CUSTOMER),
    outsider: await joined(await inviteStaff(admin, elsewhere, "outsider@office.example", "manager"), "Otto Outsider"),
    auditor: await joined(await inviteStaff(admin, office, "auditor@office.example", "auditor"), "Audrey Auditor"),
    clerk: await signedIn(CLERK),
    manager: await signedIn(MANAGER),
    admin,
  };
  await admin.goto(`${office}/accounts`);
  await follow(admin, "10002");
  const account = admin.url();
  await follow(admin, /^Bill for/);
  const bill = admin.url();

  await admin.goto(`${office}/payments`);
  const payment = await admin.locator("tbody a").first().getAttribute("href");
  await admin.goto(`${office}/collections/certifications`);
  const certificate = await admin.locator("tbody a").first().getAttribute("href");
  const records = [account, `${account}/payoff`, bill, `${bill}/pdf`, payment, `${payment}/receipt`, certificate];

  const staff = ["auditor", "clerk", "manager", "admin"];
  const allowed = [
    ...[office, ...records].map((address) => [address, staff]),
    ...["/readings", "/runs", "/rates/city", "/search?q=1", "/export/accounts", "/rate-book/download"].map((path) => [
      office + path,
      staff,
    ]),
    [`${office}/accounts/new`, ["clerk", "manager", "admin"]],
    [`${office}/audit`, ["auditor", "manager", "admin"]],
    [`${office}/export/audit`, ["auditor", "manager", "admin"]],
    [`${office}/rate-book`, ["manager", "admin"]],
    [`${office}/settings`, ["admin"]],
    [`${office}/settings/staff`, ["admin"]],
  ];
  for (const [address, roles] of allowed) {
    for (const [who, page] of Object.entries(people)) {
      const expected = roles.includes(who) ? 200 : staff.includes(who) ? 403 : who === "nobody" ? 307 : 404;
      expect(await statusOf(page, address), `${who} at ${address}`).toBe(expected);
    }
  }
  expect(await statusOf(people.manager, "/utilities")).toBe(403);
  for (const address of [...records, `${office}/accounts/nonsense`]) {
    expect(await statusOf(people.outsider, address.replace(office, elsewhere)), address).toBe(404);
  }
});

test("an action is checked on the server, done once, and refused as soon as its user is removed", async ({
  visitor,
  signedIn,
  joined,
}) => {
  const admin = await signedIn(ADMIN);
  const office = "/u/hopewell";
  const clerk = await joined(await inviteStaff(admin, office, "temp@office.example", "clerk"), "Terry Temp");
  const auditor = await joined(await inviteStaff(admin, office, "reader@office.example", "auditor"), "Rae Reader");
  await clerk.goto(`${office}/accounts`);
  await follow(clerk, "10003");
  const sent = clerk.waitForRequest((request) => request.method() === "POST");
  await submitDialog(clerk, "Take payment", { Amount: "12.34", "Reference (optional)": "once" }, "Record $12.34");
  const request = await sent;
  const { "next-action": action, "content-type": type } = request.headers();
  const replay = async (page) =>
    (
      await page.request.post(request.url(), {
        headers: { "next-action": action, "content-type": type },
        data: request.postDataBuffer(),
      })
    ).text();

  expect(await replay(clerk)).toContain("This was already saved");
  expect(await replay(auditor)).toContain("Your role does not allow this");
  expect(await replay(await signedIn(CUSTOMER))).toContain("Your role does not allow this");
  expect(await replay(await visitor())).toContain("You are signed out");
  await auditor.goto(clerk.url());
  await expect(figure(auditor, "Balance")).toBeVisible();
  await expect(auditor.getByText("Payment (Check once)")).toHaveCount(1);
  await expect(auditor.getByRole("button", { name: /^(Take payment|Add|Edit)/ })).toHaveCount(0);

  await admin.goto(`${office}/settings/staff`);
  await submitDialog(admin, "Remove Terry Temp", {}, "Remove");
  expect(await replay(clerk)).toContain("Your role does not allow this");
  expect(await statusOf(clerk, office)).toBe(404);
});

test("a wrong password is refused, and a new one ends other sign-ins", async ({ signedIn, joined }) => {
  const email = "changer@office.example";
  const here = await joined(await inviteStaff(await signedIn(ADMIN), "/u/cleona", email, "clerk"), "Chris Changer");
  const elsewhere = await signedIn(email);
  await here.goto("/profile");
  await fill(here, { "Current password": PASSWORD, "New password": "another long password" });
  await press(here, "Change password");
  await expect(here.getByText("Your password was changed")).toBeVisible();
  expect(await statusOf(elsewhere, "/u/cleona")).toBe(307);

  await fill(here, { Email: email, Password: PASSWORD });
  await press(here, "Sign in");
  await expect(here.getByText("That email and password do not match")).toBeVisible();
  await fill(here, { Password: "another long password" });
  await press(here, "Sign in");
  await press(here, "Sign out");
  await here.waitForURL(/sign-in/);
  expect(await statusOf(here, "/u/cleona")).toBe(307);
});

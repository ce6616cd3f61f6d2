import { TOTP } from "otpauth";
import {
  card,
  createUtility,
  expect,
  expectUsable,
  figure,
  fill,
  follow,
  inviteStaff,
  press,
  submitDialog,
  test,
} from "./support/office";
import { ADMIN, CUSTOMER, PASSWORD } from "./support/people";

const statusOf = async (page, address) => (await page.request.get(address, { maxRedirects: 0 })).status();

test("an administrator requires two-step sign-in, and a clerk must set it up and then give a code", async ({
  signedIn,
  joined,
}) => {
  const owner = await signedIn(ADMIN);
  const office = await createUtility(owner, "Careful Water", "Start empty");
  const [adminEmail, clerkEmail] = ["careful@office.example", "careless@office.example"];
  const admin = await joined(await inviteStaff(owner, office, adminEmail, "administrator"), "Cara Careful");
  const clerk = await joined(await inviteStaff(owner, office, clerkEmail, "clerk"), "Carl Careless");

  async function setUp(page, Email: string, hasLostPhone = false) {
    await press(page, "Turn on");
    const app = new TOTP({ secret: (await page.getByLabel("Or type this key").inputValue()).replaceAll(" ", "") });
    const recoveryCode = await card(page, "Recovery codes").getByRole("listitem").last().innerText();
    await expectUsable(page);
    await fill(page, { "Code from your app": app.generate(), "Your password": PASSWORD });
    await press(page.getByRole("dialog"), "Turn on");
    await expect(page.getByText("Two-step sign-in is on")).toBeVisible();
    await fill(page, { Email, Password: PASSWORD });
    await press(page, "Sign in");
    await expect(page.getByLabel("Code from your app")).toBeFocused();
    await expect(page.getByLabel("Code from your app")).toHaveAttribute("aria-invalid", "false");
    await fill(page, { "Code from your app": app.generate({ timestamp: 0 }) });
    await press(page, "Sign in");
    await expect(page.getByText("That code is wrong")).toBeVisible();
    expect(await statusOf(page, office)).toBe(307);
    await fill(page, { "Code from your app": hasLostPhone ? recoveryCode : app.generate() });
    await press(page, "Sign in");
    await page.waitForURL(/\/u\//);
  }

  await admin.goto("/profile");
  await setUp(admin, adminEmail);
  await admin.goto(`${office}/settings/staff`);
  await fill(admin, { "Require it of all staff": true });
  await press(admin, "Save");
  await expect(admin.getByText("Two-step sign-in is required")).toBeVisible();

  expect(await statusOf(clerk, `${office}/export/accounts`)).toBe(307);
  await clerk.goto(office);
  await expect(clerk.getByText("Careful Water requires two-step sign-in")).toBeVisible();
  await setUp(clerk, clerkEmail, true);
  await clerk.goto("/profile");
  await expect(clerk.getByText("You have 7 recovery codes left")).toBeVisible();
  await admin.reload();
  await submitDialog(admin, "Reset two-step sign-in of Carl Careless", {}, "Turn off");
  expect(await statusOf(clerk, "/profile")).toBe(307);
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

import { TOTP } from "otpauth";
import { beforeAll, expect, test } from "vitest";
import { database, newId } from "@/lib/platform/database";
import { useDatabase } from "@/test/support/database";
import { Town } from "@/test/support/town";
import { setStaffRole } from "./memberships";
import { hashPassword } from "./passwords";
import {
  proposeTwoStep,
  requireTwoStep,
  resetStaffTwoStep,
  spendCode,
  turnOffTwoStep,
  turnOnTwoStep,
} from "./two-step";
useDatabase();

const PASSWORD = "a long test password";
const NOW = new Date("2026-05-01T12:00:10Z");
const seconds = (count: number) => new Date(NOW.getTime() + count * 1000);
const reload = ({ id }) => database().user.findUniqueOrThrow({ where: { id } });

async function member(town, role: string) {
  const user = await town.db.user.create({
    data: {
      email: `${newId()}@office.example`,
      name: role,
      passwordHash: await hashPassword(PASSWORD),
      memberships: { create: { utilityId: town.utility.id, role } },
    },
  });
  const { secret, sealed, recoveryCodes } = proposeTwoStep(user);
  const codeAt = (moment: Date) => new TOTP({ secret }).generate({ timestamp: moment.getTime() });
  await expect(turnOnTwoStep(town.db, user, { sealed, code: codeAt(NOW), password: "wrong" }, NOW)).rejects.toThrow(
    "not your password",
  );
  await expect(
    turnOnTwoStep(town.db, user, { sealed, code: codeAt(seconds(-90)), password: PASSWORD }, NOW),
  ).rejects.toThrow("not the code");
  await turnOnTwoStep(town.db, user, { sealed, code: codeAt(NOW), password: PASSWORD }, NOW);
  return { user: await reload(user), secret, codeAt, recoveryCodes };
}

beforeAll(() => void (process.env.CURBSTOP_ENCRYPTION_KEY = "a key for these tests only"));

test("a code works once, within half a minute either way, and five wrong ones stop further tries", async () => {
  const town = await Town.open(null);
  const { user, secret, codeAt } = await member(town, "clerk");
  expect([user.signInVersion, user.twoStepSecret.includes(secret)]).toEqual([2, false]);
  const spend = (code: string) => spendCode(town.db, user, code, NOW);
  expect((await Promise.all([spend(codeAt(seconds(-30))), spend(codeAt(seconds(-30)))])).sort()).toEqual([false, true]);
  expect([await spend(codeAt(seconds(60))), await spend(codeAt(NOW).replace(/.../, "$& "))]).toEqual([false, true]);
  for (const wrong of ["", "éééééé", "1234567"]) expect(await spend(wrong)).toBe(false);
  await expect(spend(codeAt(seconds(30)))).rejects.toThrow("too many tries");
});

test("where it is required it cannot be turned off, and an administrator resets it only for their own staff", async () => {
  const [town, other] = [await Town.open(null), await Town.open(null)];
  const [{ user: admin }, { user: clerk }] = [await member(town, "administrator"), await member(town, "clerk")];
  const office = { ...town.office, actor: admin };
  await expect(requireTwoStep(office, { ...admin, twoStepSecret: null }, true)).rejects.toThrow("yourself first");
  await requireTwoStep(office, admin, true);
  await expect(turnOffTwoStep(town.db, clerk, PASSWORD, NOW)).rejects.toThrow("requires it");
  await town.db.membership.create({ data: { userId: clerk.id, utilityId: other.utility.id, role: "manager" } });
  await expect(resetStaffTwoStep(office, clerk.id)).rejects.toThrow("beyond your utilities");
  await setStaffRole(other.office, clerk.id, null);
  await resetStaffTwoStep(office, clerk.id);
  expect(await reload(clerk)).toMatchObject({ twoStepSecret: null, signInVersion: 3 });
});

test("a recovery code works once, for its own user, until the key is replaced", async () => {
  const town = await Town.open(null);
  const [{ user, recoveryCodes }, other] = [await member(town, "clerk"), await member(town, "clerk")];
  const spend = async (code: string) => spendCode(town.db, await reload(user), code, NOW);
  const [first, second, third] = recoveryCodes;
  expect((await Promise.all([spend(first), spend(first)])).sort()).toEqual([false, true]);
  expect([await spend(second.replace(/.{4}/, "$&-")), await spend(other.recoveryCodes[2])]).toEqual([true, false]);
  expect(await town.db.auditEvent.count({ where: { subject: user.email, action: "Used a recovery code" } })).toBe(2);

  const next = proposeTwoStep(user);
  const code = new TOTP({ secret: next.secret }).generate({ timestamp: NOW.getTime() });
  await turnOnTwoStep(town.db, user, { sealed: next.sealed, code, password: PASSWORD }, NOW);
  expect([await spend(third), await spend(next.recoveryCodes[0])]).toEqual([false, true]);
});

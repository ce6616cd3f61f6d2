"use server";

import { z } from "zod";
import { removeAccountAccess, renewCode } from "@/lib/access/enrollment";
import {
  customerInvitationInput,
  inviteCustomer,
  inviteStaff,
  staffInvitationInput,
  withdrawInvitation,
} from "@/lib/access/invitations";
import { removeCustomerAccess, setStaffRole } from "@/lib/access/memberships";
import { resetForCustomer } from "@/lib/access/password-resets";
import { STAFF_ROLES } from "@/lib/access/roles";
import { requireTwoStep, resetStaffTwoStep } from "@/lib/access/two-step";
import * as field from "@/lib/core/fields";
import { byAccount, byId, staffAction } from "@/lib/web/action";

export const inviteStaffAction = staffAction("administer", staffInvitationInput, async (staff, input) => ({
  data: await inviteStaff(staff, input),
}));

export const withdrawStaffInvitationAction = staffAction("administer", byId, async (staff, { id }) => {
  await withdrawInvitation(staff, id, "staff");
  return { message: "Invitation withdrawn." };
});

export const setStaffRoleAction = staffAction(
  "administer",
  z.object({ userId: field.id, role: field.optional(z.enum(STAFF_ROLES)) }),
  async (staff, { userId, role }) => {
    await setStaffRole(staff, userId, role);
    return {
      message: role ? "Role changed." : "Removed from the staff.",
      redirectTo: userId === staff.user.id ? "/" : undefined,
    };
  },
);

export const inviteCustomerAction = staffAction("edit-accounts", customerInvitationInput, async (staff, input) => ({
  data: await inviteCustomer(staff, input),
}));

export const withdrawCustomerInvitationAction = staffAction("edit-accounts", byId, async (staff, { id }) => {
  await withdrawInvitation(staff, id, "customer");
  return { message: "Invitation withdrawn." };
});

export const removeCustomerAccessAction = staffAction(
  "edit-accounts",
  z.object({ customerId: field.id, userId: field.id }),
  async (staff, { customerId, userId }) => {
    await removeCustomerAccess(staff, customerId, userId);
    return { message: "Sign-in removed." };
  },
);

export const renewCodeAction = staffAction("edit-accounts", byAccount, async (staff, { accountId }) => {
  await renewCode(staff, accountId);
  return { message: "The account has a new code." };
});

export const removeAccountAccessAction = staffAction(
  "edit-accounts",
  z.object({ accountId: field.id, userId: field.id }),
  async (staff, { accountId, userId }) => {
    await removeAccountAccess(staff, accountId, userId);
    return { message: "Sign-in removed." };
  },
);

export const resetForCustomerAction = staffAction(
  "edit-accounts",
  z.object({ userId: field.id }),
  async (staff, { userId }) => ({ data: await resetForCustomer(staff, userId) }),
);

export const requireTwoStepAction = staffAction(
  "administer",
  z.object({ isRequired: field.checkbox }),
  async (staff, { isRequired }) => {
    await requireTwoStep(staff, staff.user, isRequired);
    return { message: `Two-step sign-in is ${isRequired ? "required" : "optional"}.` };
  },
);

export const resetTwoStepAction = staffAction(
  "administer",
  z.object({ userId: field.id }),
  async (staff, { userId }) => {
    await resetStaffTwoStep(staff, userId);
    return { message: "They can sign in with their password, and set it up again." };
  },
);

"use server";

import { z } from "zod";
import { apiTokenInput, createApiToken, revokeApiToken } from "@/lib/api/api-tokens";
import * as field from "@/lib/core/fields";
import { staffAction } from "@/lib/web/action";

export const createApiTokenAction = staffAction("administer", apiTokenInput, async (staff, input) => ({
  data: await createApiToken(staff, input),
}));

export const revokeApiTokenAction = staffAction("administer", z.object({ id: field.id }), async (staff, { id }) => {
  await revokeApiToken(staff, id);
  return { message: "Token revoked." };
});

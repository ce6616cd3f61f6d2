"use server";

import { apiTokenInput, createApiToken, revokeApiToken } from "@/lib/api/api-tokens";
import { byId, staffAction } from "@/lib/web/action";

export const createApiTokenAction = staffAction("administer", apiTokenInput, async (staff, input) => ({
  data: await createApiToken(staff, input),
}));

export const revokeApiTokenAction = staffAction("administer", byId, async (staff, { id }) => {
  await revokeApiToken(staff, id);
  return { message: "Token revoked." };
});

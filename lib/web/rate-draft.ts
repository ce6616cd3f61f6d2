import type { Permission } from "@/lib/access/roles";
import type { RateDraft } from "@/lib/platform/database";
import { findDraft } from "@/lib/ratemaking/drafts";
import { type Staff, idFrom, orNotFound, requireStaff } from "./session";

/** Every page of a draft begins here. */
export async function requireDraft(
  params: Promise<{ utility: string; id: string }>,
  permission: Permission,
): Promise<{ staff: Staff; draft: RateDraft }> {
  const staff = await requireStaff(params, permission);
  return { staff, draft: await orNotFound(findDraft(staff, idFrom((await params).id))) };
}

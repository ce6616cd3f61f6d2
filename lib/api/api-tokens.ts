import { z } from "zod";
import { audit } from "@/lib/access/audit";
import { type Office, atomically, openOffice, scoped } from "@/lib/access/office";
import { hashOf, newToken } from "@/lib/access/tokens";
import { found } from "@/lib/core/errors";
import * as field from "@/lib/core/fields";
import type { Db } from "@/lib/platform/database";

export const apiTokenInput = z.object({ name: field.line(60), canWrite: field.checkbox });

/** Gives the token, which is never shown again. */
export function createApiToken(office: Office, { name, canWrite }: z.output<typeof apiTokenInput>): Promise<string> {
  return atomically(office, async (office) => {
    const token = `curbstop_${newToken()}`;
    await office.db.apiToken.create({
      data: {
        utilityId: office.utility.id,
        name,
        canWrite,
        tokenHash: hashOf(token),
        createdBy: office.actor.name,
        createdAt: office.now,
      },
    });
    await audit(office, {
      action: "Made API token",
      subject: name,
      after: { May: canWrite ? "Read, and post readings and payments" : "Read" },
    });
    return token;
  });
}

export function revokeApiToken(office: Office, id: string): Promise<void> {
  return atomically(office, async (office) => {
    const { name, revokedAt } = found(await office.db.apiToken.findFirst(scoped(office, id)), "token");
    if (revokedAt) return;
    await office.db.apiToken.update({ where: { id }, data: { revokedAt: office.now } });
    await audit(office, { action: "Revoked API token", subject: name });
  });
}

const USE_NOTED_EVERY_MS = 60_000;

/** The office that a token works in, under the token's name. */
export async function officeOfToken(
  db: Db,
  token: string,
  now: Date,
): Promise<(Office & { canWrite: boolean }) | null> {
  const stored = await db.apiToken.findFirst({
    where: { tokenHash: hashOf(token), revokedAt: null },
    include: { utility: true },
  });
  if (!stored) return null;
  const { id, name, utility, canWrite, lastUsedAt } = stored;
  if (now.getTime() - (lastUsedAt?.getTime() ?? 0) > USE_NOTED_EVERY_MS)
    await db.apiToken.update({ where: { id }, data: { lastUsedAt: now } });
  return { ...openOffice(db, utility, { id: null, name: `${name} (API)` }, now), canWrite };
}

import { Readable } from "node:stream";
import { forbidden } from "next/navigation";
import { audit } from "@/lib/access/audit";
import { openOffice } from "@/lib/access/office";
import { backupStream } from "@/lib/platform/backup";
import { database } from "@/lib/platform/database";
import { download } from "@/lib/web/download";
import { requireUser } from "@/lib/web/session";

/** It holds every utility's records, so only the first administrator may have it. */
export async function GET(): Promise<Response> {
  const [user, db, now] = [await requireUser(), database(), new Date()];
  if (!user.isOwner) forbidden();
  for (const utility of await db.utility.findMany())
    await audit(openOffice(db, utility, user, now), { action: "Downloaded backup", subject: utility.name });
  return download(
    Readable.toWeb(backupStream(now)) as ReadableStream,
    `backup ${now.toISOString().slice(0, 10)}`,
    "curbstop",
  );
}

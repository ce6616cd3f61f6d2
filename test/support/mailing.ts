import { onTestFinished } from "vitest";
import { deliverRun } from "@/lib/delivery/deliver-run";
import { makePrintFile } from "@/lib/delivery/print-files";
import { sendMail } from "@/lib/delivery/send-mail";
import { database } from "@/lib/platform/database";
import { preferencesInput, savePreferences } from "@/lib/portal/preferences";
import { startMailServer } from "./mail-server";

/** Gives one test a mail server of its own. */
export async function openMailServer() {
  const server = await startMailServer();
  process.env.SMTP_URL = server.url;
  onTestFinished(async () => {
    process.env.SMTP_URL = "";
    await server.stop();
    await database().mail.deleteMany({ where: { status: "queued" } });
  });
  return server;
}

export const chooseMail = (town, account, email: string, ...choices: string[]) =>
  savePreferences(
    town.office,
    preferencesInput.parse({
      accountId: account.id,
      email,
      ...Object.fromEntries(choices.map((name) => [name, "on"])),
    }),
  );

/** Delivers a run, with the worker's jobs done in place. Gives its print files. */
export async function deliver(town, run, layout = "letter", isReprint = false) {
  await deliverRun(town.office, { runId: run.id, layout, isReprint });
  await sendMail(town.db, town.now);
  for (const { id } of await town.db.printFile.findMany({ where: { runId: run.id } })) await makePrintFile(town.db, id);
  return town.db.printFile.findMany({ where: { runId: run.id }, orderBy: { position: "asc" } });
}

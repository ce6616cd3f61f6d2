import { existsSync } from "node:fs";
import path from "node:path";
import { formatMoment } from "@/lib/core/dates";
import { UserError, attempt } from "@/lib/core/errors";
import { countOf, formatFileSize } from "@/lib/core/words";
import { writeBackup } from "@/lib/platform/backup";
import { type Db, database } from "@/lib/platform/database";
import { decrypt } from "@/lib/platform/encryption";
import { migrate } from "@/lib/platform/migrate";
import { withDatabase } from "@/lib/platform/open-database";
import { restoreBackup } from "@/lib/platform/restore";
import { dataDirectory } from "@/lib/platform/settings";

const KEY_ADVICE =
  "Bank details and two-step sign-ins can be read only with the encryption key, which a backup does not hold.";

export async function backup(file: string, { overwrite = false }): Promise<void> {
  if (existsSync(file) && !overwrite)
    throw new UserError(`${file} already exists. Choose another name, or add --overwrite.`);
  // A mistyped data folder must not yield an empty backup that looks like a good one.
  if (!process.env.DATABASE_URL && !existsSync(path.join(dataDirectory(), "postgres", "cluster")))
    throw new UserError(
      `There is no database in ${dataDirectory()}. Set CURBSTOP_DATA_DIR or DATABASE_URL as the server has it.`,
    );
  const bytes = await withDatabase(() => writeBackup(file, new Date()), { migrates: false });
  console.log(`Backed up to ${file} (${formatFileSize(bytes)}).`);
  console.error(
    `${KEY_ADVICE} Keep a copy of ${process.env.CURBSTOP_ENCRYPTION_KEY ? "CURBSTOP_ENCRYPTION_KEY" : path.join(dataDirectory(), "secrets", "encryption-key")}.`,
  );
}

async function isKeyMissing(db: Db): Promise<boolean> {
  const sealed =
    (await db.autopay.findFirst({ where: { endedOn: null } }))?.bankAccount ??
    (await db.user.findFirst({ where: { twoStepSecret: { not: null } } }))?.twoStepSecret;
  return Boolean(sealed) && attempt(() => decrypt(sealed ?? "")) instanceof UserError;
}

export function restore(file: string, { overwrite = false }): Promise<void> {
  return withDatabase(
    async () => {
      const { madeAt, replaced } = await restoreBackup(file, overwrite, new Date());
      await migrate();
      const db = database();
      if (replaced) console.error(`The records that it replaced are in ${replaced}.`);
      console.log(
        `Restored the backup of ${formatMoment(new Date(madeAt), "UTC")} UTC: ${countOf(await db.account.count(), "account")} and ${countOf(await db.invoice.count(), "bill")}.`,
      );
      if (await isKeyMissing(db))
        console.error(
          `${KEY_ADVICE} This installation has another key. Put the old one in ${path.join(dataDirectory(), "secrets", "encryption-key")}, or in CURBSTOP_ENCRYPTION_KEY.`,
        );
    },
    { migrates: false },
  );
}

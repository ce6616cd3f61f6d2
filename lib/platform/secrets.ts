import { randomBytes } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { UserError, messageOf } from "@/lib/core/errors";

/** A random secret, made on first use and kept in the data folder for its owner's eyes only. */
export function generatedSecret(dataDirectory: string, name: string): string {
  const file = path.join(dataDirectory, "secrets", name);
  try {
    if (!existsSync(file)) {
      mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      // Linking a finished file means that two first starts agree on one whole secret.
      const draft = `${file}.${process.pid}`;
      writeFileSync(draft, randomBytes(32).toString("hex"), { mode: 0o600, flush: true });
      try {
        linkSync(draft, file);
      } catch (error) {
        if (!existsSync(file)) throw error;
      } finally {
        rmSync(draft);
      }
    }
    return readFileSync(file, "utf8").trim();
  } catch (error) {
    throw new UserError(
      `Curbstop cannot use its data folder ${dataDirectory} (${messageOf(error)}). ` +
        "Run it as the user who owns that folder, or set CURBSTOP_DATA_DIR to a folder you can write to.",
      { code: "unavailable" },
    );
  }
}

import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "@/lib/core/errors";
import { listOf, quoted } from "@/lib/core/words";
import { readTextFile } from "@/lib/intake/read-file";
import { parseRateBook } from "@/lib/rating/parse-rate-book";
import type { RateBook } from "@/lib/rating/rate-book";
import { shippedRateBookNames, shippedRateBookSource } from "@/lib/utilities/shipped-rate-books";

/** Opens a shipped rate book by its name, or else a file. */
export async function openRateBook(nameOrPath: string, folder: string): Promise<RateBook> {
  const shipped = shippedRateBookSource(nameOrPath.toLowerCase());
  const file = path.resolve(folder, nameOrPath);
  if (shipped === null && (nameOrPath === "" || !existsSync(file))) {
    throw new UserError(
      `There is no rate book ${quoted(nameOrPath)}. Give a file's path, or ${listOf(shippedRateBookNames(), "or")}.`,
    );
  }
  const source = shipped ?? (await readTextFile(file));
  try {
    return parseRateBook(source);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`${nameOrPath} is not a valid rate book.\n${error.message}`)
      : error;
  }
}

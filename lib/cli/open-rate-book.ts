import { existsSync } from "node:fs";
import path from "node:path";
import { own } from "@/lib/core/collections";
import { UserError } from "@/lib/core/errors";
import { listOf, quoted } from "@/lib/core/words";
import { readText } from "@/lib/intake/decode-text";
import { fileSource } from "@/lib/intake/source";
import { LONGEST_RATE_BOOK, parseRateBook } from "@/lib/rating/parse-rate-book";
import { type Rating, rate } from "@/lib/rating/rate";
import type { RateBook } from "@/lib/rating/rate-book";
import { typedRequest } from "@/lib/rating/typed-request";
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
  const source = shipped ?? (await readText(await fileSource(file), LONGEST_RATE_BOOK));
  try {
    return parseRateBook(source);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`${nameOrPath} is not a valid rate book.\n${error.message}`)
      : error;
  }
}

/** Prices a typed request. A fault in a fact also gives the name that its flag or column goes by. */
export function rateTyped(book: RateBook, schedule: string, typed: Record<string, string>): Rating {
  try {
    return rate(book, typedRequest(book, schedule, typed));
  } catch (error) {
    const isFact = error instanceof UserError && error.field !== undefined && own(book.facts, error.field);
    throw isFact ? new UserError(`${error.message} (fact: ${error.field})`) : error;
  }
}

"use client";

import { useMemo } from "react";
import { UserError } from "@/lib/core/errors";
import { parseRateBook } from "@/lib/rating/parse-rate-book";
import { type Rating, rate } from "@/lib/rating/rate";
import type { RateBook } from "@/lib/rating/rate-book";
import { typedRequest } from "@/lib/rating/typed-request";

// The engine is pure, so the browser runs the very code that bills.

export const useRateBook = (source: string): RateBook => useMemo(() => parseRateBook(source), [source]);

/** The rating, or what is still wrong with the input. */
export function tryQuote(book: RateBook, code: string, typed: Record<string, string>): Rating | string {
  try {
    return rate(book, typedRequest(book, code, typed));
  } catch (error) {
    if (error instanceof UserError) return error.message.replace(/^usage:/, "Usage:");
    throw error;
  }
}

/** The values of the inputs within an element, by their names after `prefix`. */
export function typedWithin(element: HTMLElement, prefix: string): Record<string, string> {
  const inputs = [...element.querySelectorAll<HTMLInputElement | HTMLSelectElement>(`[name^="${prefix}"]`)];
  return Object.fromEntries(inputs.map((input) => [input.name.slice(prefix.length), input.value]));
}

"use server";

import { z } from "zod";
import * as field from "@/lib/core/fields";
import { readText } from "@/lib/intake/decode-text";
import { bufferSource } from "@/lib/intake/source";
import { LONGEST_RATE_BOOK } from "@/lib/rating/parse-rate-book";
import { previewRateBook, saveRateBook } from "@/lib/utilities/rate-books";
import { staffAction } from "@/lib/web/action";

// Browsers send a text box's line ends as CRLF.
const source = z.string().transform((text) => text.replaceAll("\r\n", "\n"));

export const readRateBookFileAction = staffAction("edit-rates", z.object({ file: z.file() }), async (_, { file }) => ({
  data: await readText(bufferSource(Buffer.from(await file.arrayBuffer())), LONGEST_RATE_BOOK),
  keepPage: true,
}));

export const checkRateBookAction = staffAction("edit-rates", z.object({ source }), async (staff, input) => ({
  data: (await previewRateBook(staff, input.source)).changes,
  keepPage: true,
}));

export const saveRateBookAction = staffAction(
  "edit-rates",
  z.object({ source, basedOn: field.wholeNumber(0, 1_000_000) }),
  async (staff, input) => {
    await saveRateBook(staff, input.source, input.basedOn);
    return { redirectTo: staff.href("/rates") };
  },
);

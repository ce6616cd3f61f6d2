import writeXlsxFile from "write-excel-file/node";
import { choicesSchema } from "@/lib/imports/choices";
import { refusedRowsOf } from "@/lib/imports/downloads";
import { queueImport, reviseChoices, storeUpload } from "@/lib/imports/uploads";
import { workImport } from "@/lib/imports/work-import";
import { bufferSource } from "@/lib/intake/source";
import type { Town } from "./town";

// The browser's steps, with the worker's job done in place.

export const upload = (town: Town, kind, content: string | Buffer) =>
  storeUpload(town.office, kind, "file.csv", bufferSource(Buffer.from(content))());

export async function work(town: Town, { id }) {
  await workImport(town.db, id, town.now);
  return town.db.import.findUniqueOrThrow({ where: { id }, include: { rows: { orderBy: { line: "asc" } } } });
}

export async function check(town: Town, sent) {
  await queueImport(town.office, sent.id, "checking");
  return work(town, sent);
}

export async function preview(town: Town, kind, content: string | Buffer, choices = {}) {
  const sent = await upload(town, kind, content);
  await reviseChoices(town.office, sent.id, choicesSchema.parse(choices));
  return check(town, sent);
}

export async function confirm(town: Town, checked) {
  if (checked.error) throw new Error(checked.error);
  await queueImport(town.office, checked.id, "importing");
  return work(town, checked);
}

export const imported = async (town: Town, kind, content: string | Buffer, choices = {}) =>
  confirm(town, await preview(town, kind, content, choices));

export const refusals = ({ rows }) =>
  Object.fromEntries(rows.filter(({ outcome }) => outcome === "refused").map(({ line, message }) => [line, message]));

export async function refusedCsv(town: Town, checked) {
  let text = "";
  for await (const piece of refusedRowsOf(town.db, checked)) text += piece;
  return text;
}

export const workbook = (sheets): Promise<Buffer> =>
  writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

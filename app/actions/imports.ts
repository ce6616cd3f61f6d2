"use server";

import { chooseColumns, chooseFormat, columnsInput, formatInput } from "@/lib/imports/choose-columns";
import { layoutInput, saveLayout } from "@/lib/imports/layouts";
import { discardImport, queueImport, reviseChoices, undoImport } from "@/lib/imports/uploads";
import { byId, staffAction } from "@/lib/web/action";

export const chooseFormatAction = staffAction("import", formatInput, async (staff, input) => {
  await chooseFormat(staff, input);
  return {};
});

export const saveLayoutAction = staffAction("import", layoutInput, async (staff, input) => {
  await saveLayout(staff, input);
  return { message: "Layout saved." };
});

export const chooseColumnsAction = staffAction("import", columnsInput, async (staff, input) => {
  await chooseColumns(staff, input);
  return {};
});

export const changeColumnsAction = staffAction("import", byId, async (staff, { id }) => {
  await reviseChoices(staff, id, {});
  return {};
});

export const confirmImportAction = staffAction("import", byId, async (staff, { id }) => {
  await queueImport(staff, id, "importing");
  return {};
});

export const discardImportAction = staffAction("import", byId, async (staff, { id }) => {
  await discardImport(staff, id);
  return { redirectTo: staff.href("/imports") };
});

export const undoImportAction = staffAction("import", byId, async (staff, { id }) => {
  await undoImport(staff, id);
  return { message: "Import undone." };
});

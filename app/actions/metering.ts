"use server";

import { z } from "zod";
import * as field from "@/lib/core/fields";
import { deleteMeter, meterInput, saveMeter } from "@/lib/metering/meters";
import { readingFigures } from "@/lib/metering/reading-sheet";
import { readingInput, saveReading } from "@/lib/metering/readings";
import { confirmedAction, staffAction } from "@/lib/web/action";

export const saveMeterAction = confirmedAction("edit-accounts", "public", meterInput, async (staff, input) => {
  await saveMeter(staff, input);
  return { message: "Meter saved." };
});

export const deleteMeterAction = staffAction("edit-accounts", z.object({ id: field.id }), async (staff, { id }) => {
  await deleteMeter(staff, id);
  return { message: "Meter deleted." };
});

export const saveReadingAction = confirmedAction("enter-readings", "public", readingInput, async (staff, input) => {
  const { doubt } = await readingFigures(staff, await saveReading(staff, input), input.closesOn);
  return {
    message: input.value
      ? `Reading saved.${doubt ? ` Check it. ${doubt}.` : ""}`
      : "There is now no reading for that day.",
  };
});

export const saveSheetReadingAction = staffAction("enter-readings", readingInput, async (staff, input) => ({
  data: await readingFigures(staff, await saveReading(staff, input), input.closesOn),
  keepPage: true,
}));

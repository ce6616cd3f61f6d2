import { z } from "zod";
import { decimal } from "@/lib/core/decimal";
import * as field from "@/lib/core/fields";
import { code, notes, oneOrMany } from "./schema-parts";

const stageSchema = z
  .strictObject({
    name: field.line(60),
    action: z.enum(["letter", "shut-off", "lien"]).default("letter"),
    /** After the due date for the first stage, and after the stage before for the others. */
    days: field.wholeNumber(1, 3650),
    minimum_balance: field.money.default(decimal("0.01")),
    fee: code.optional(),
    letter: field.paragraph().optional(),
    reconnection_fee: oneOrMany(code).optional(),
  })
  .refine((stage) => stage.action !== "letter" || stage.letter, "Give the text of its letter.");

/** The steps by which an overdue account is collected. */
export const ladderSchema = z.strictObject({
  name: field.line(60),
  notes,
  funds: oneOrMany(code).optional(),
  must_pay: z.enum(["past-due", "whole-balance"]).default("past-due"),
  stages: z.array(stageSchema).min(1),
});

export type Ladder = z.output<typeof ladderSchema>;
export type Stage = z.output<typeof stageSchema>;

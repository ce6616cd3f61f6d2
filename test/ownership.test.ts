import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { snakeCase } from "@/lib/platform/database";

const OWNERS = {
  ledger: ["charge", "credit", "allocation", "transfer"],
  billing: ["bill_run", "run_chunk", "draft", "invoice", "invoice_service", "invoice_line", "correction", "withdrawal"],
  payments: ["payment", "payment_batch", "batch_item"],
  utilities: ["rate_book_revision", "fund", "cycle"],
  access: ["audit_event", "user", "membership"],
};

const WRITE =
  /\.(\w+)\s*\.(?:create|update|upsert|delete)\w*\(|(?:INSERT INTO|UPDATE|DELETE FROM) (\w+)|copyRows\(\s*[\w.]+,\s*"(\w+)"/g;

const writes = ["lib", "app", "components"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|generated|^lib\/demo/.test(file))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(WRITE)].map((match) => ({
      file,
      table: snakeCase(match.slice(1).join("")),
    })),
  );

test.each(Object.entries(OWNERS))("only lib/%s writes its tables", (subject, tables) => {
  const toThem = writes.filter(({ table }) => tables.includes(table));
  expect(new Set(toThem.map(({ table }) => table))).toEqual(new Set(tables));
  expect(toThem.filter(({ file }) => !file.startsWith(`lib/${subject}/`))).toEqual([]);
});

import { randomBytes } from "node:crypto";
import pg from "pg";
import { afterAll, beforeAll } from "vitest";
import { closeDatabase } from "@/lib/platform/database";

export async function createDatabase(template = "migrated") {
  const name = `test_${randomBytes(6).toString("hex")}`;
  const client = new pg.Client(process.env.TEST_SERVER_URL);
  await client.connect();
  await client.query(`CREATE DATABASE ${name} TEMPLATE ${template}`);
  await client.end();
  return process.env.TEST_SERVER_URL.replace(/postgres$/, name);
}

/** Gives the test file a database of its own. */
export function useDatabase() {
  beforeAll(async () => {
    process.env.DATABASE_URL = await createDatabase();
  });
  afterAll(closeDatabase);
}

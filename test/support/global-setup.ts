import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { closeDatabase } from "@/lib/platform/database";
import { openEmbeddedDatabase } from "@/lib/platform/embedded-database";
import { migrate } from "@/lib/platform/migrate";

/** A throwaway PostgreSQL, with a migrated database that each test file copies. */
export default async function setup() {
  const folder = mkdtempSync(path.join(tmpdir(), "curbstop-test-"));
  const server = await openEmbeddedDatabase(folder);
  const client = new pg.Client(server.url);
  await client.connect();
  // Nothing here outlives the run. The fault tests, which kill PostgreSQL, start servers of their own.
  for (const setting of ["fsync", "full_page_writes"]) await client.query(`ALTER SYSTEM SET ${setting} = off`);
  await client.query("SELECT pg_reload_conf()");
  await client.query("CREATE DATABASE migrated");
  await client.end();

  process.env.DATABASE_URL = server.url.replace(/postgres$/, "migrated");
  await migrate();
  await closeDatabase();
  delete process.env.DATABASE_URL;
  process.env.TEST_SERVER_URL = server.url;

  return async () => {
    await server.release();
    rmSync(folder, { recursive: true });
  };
}

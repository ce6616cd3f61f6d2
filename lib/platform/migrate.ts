import { createHash, randomUUID } from "node:crypto";
import { readFile, readdir } from "node:fs/promises";
import { runMigrations } from "graphile-worker";
import type pg from "pg";
import { UserError, messageOf } from "@/lib/core/errors";
import { backUpToFolder } from "./backup-folder";
import { connectionPool } from "./database";
import { queueLogger } from "./queue-logger";
import { packagePath } from "./settings";

// Applies Prisma's migrations without its schema engine, and records them as it does, so its own tools still agree.

const MIGRATION_LOCK = 72707369;

const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
  logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

interface Migration {
  name: string;
  script: string;
  checksum: string;
}

export async function shippedMigrations(): Promise<Migration[]> {
  const entries = await readdir(packagePath("prisma", "migrations"), { withFileTypes: true });
  const names = entries
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
  return Promise.all(
    names.map(async (name) => {
      // Git on Windows may rewrite line ends, which must not look like an edit.
      const script = (await readFile(packagePath("prisma", "migrations", name, "migration.sql"), "utf8")).replaceAll(
        "\r\n",
        "\n",
      );
      return { name, script, checksum: createHash("sha256").update(script).digest("hex") };
    }),
  );
}

export async function lockMigrations(client: pg.ClientBase): Promise<void> {
  await client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
}

export async function applyMigrations(client: pg.ClientBase, migrations: Migration[]): Promise<void> {
  await client.query(HISTORY_TABLE);
  for (const { name, script, checksum } of migrations) {
    await client.query(script);
    await client.query(
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)",
      [randomUUID(), checksum, name],
    );
  }
}

async function upgrade(client: pg.ClientBase): Promise<void> {
  await client.query(HISTORY_TABLE);
  const { rows: applied } = await client.query<{ name: string; checksum: string }>(
    "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL",
  );
  const shipped = await shippedMigrations();
  const unknown = applied.find(
    (done) => !shipped.some(({ name, checksum }) => name === done.name && checksum === done.checksum),
  );
  if (unknown)
    throw new UserError(
      `This database was set up by a newer or different release of Curbstop (migration ${unknown.name}). Run that release or a later one.`,
    );
  const missing = shipped.filter((migration) => !applied.some((done) => done.name === migration.name));
  if (applied.length > 0 && missing.length > 0) {
    const { file } = await backUpToFolder("before-upgrade", new Date()).catch((error: unknown) => {
      throw new UserError(
        `${messageOf(error)} The database was not upgraded. Make room there, or set CURBSTOP_BACKUP_DIR.`,
      );
    });
    console.error(`Upgrading the database. It was first backed up to ${file}.`);
  }
  await runMigrations({ pgPool: connectionPool(), logger: queueLogger });
  await applyMigrations(client, missing);
}

export async function migrate(): Promise<void> {
  const client = await connectionPool().connect();
  try {
    await client.query("BEGIN");
    await lockMigrations(client);
    await upgrade(client);
    await client.query("COMMIT");
  } catch (error) {
    await client.query("ROLLBACK");
    if (error instanceof UserError) throw error;
    throw new UserError(
      `The database could not be set up: ${messageOf(error)}. Curbstop needs a database of its own on PostgreSQL 15 or later, owned by the user in DATABASE_URL.`,
      { code: "unavailable" },
    );
  } finally {
    client.release();
  }
}

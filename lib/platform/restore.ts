import { createReadStream } from "node:fs";
import { Readable, pipeline as connect } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { z } from "zod";
import { UserError, messageOf } from "@/lib/core/errors";
import { type BackupHeader, END_OF_TABLE, copyTarget, tablesIn } from "./backup";
import { backUpToFolder } from "./backup-folder";
import { connectionPool } from "./database";
import { applyMigrations, lockMigrations, shippedMigrations } from "./migrate";

const LONGEST_HEADER = 1_000_000;

const headerSchema = z.object({
  curbstopBackup: z.number(),
  madeAt: z.iso.datetime(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
});

/** Reads a backup's parts in turn, holding little of it at a time. */
class BackupReader {
  private readonly chunks: AsyncIterator<Buffer>;
  /** What has been read and not used. Between parts, it begins with the newline that ended the last. */
  private rest: Buffer = Buffer.alloc(0);

  constructor(file: string) {
    // A failure reaches the iterator, since the pipeline destroys its last stream with it.
    this.chunks = connect(createReadStream(file), createGunzip({ chunkSize: 1 << 18 }), () => undefined)[
      Symbol.asyncIterator
    ]() as AsyncIterator<Buffer>;
  }

  private async readMore(): Promise<void> {
    const next = await this.chunks.next();
    if (next.done) throw new Error("it ends too soon");
    this.rest = Buffer.concat([this.rest, next.value]);
  }

  async header(): Promise<unknown> {
    while (!this.rest.includes("\n") && this.rest.length < LONGEST_HEADER) await this.readMore();
    const line = this.rest.subarray(0, Math.max(0, this.rest.indexOf("\n")));
    this.rest = this.rest.subarray(line.length);
    return JSON.parse(line.toString());
  }

  async *table(): AsyncGenerator<Buffer> {
    const end = `\n${END_OF_TABLE}`;
    for (let start = 1; ; await this.readMore()) {
      const at = this.rest.indexOf(end);
      const usable = at >= 0 ? at + 1 : this.rest.length - end.length;
      if (usable > start) yield this.rest.subarray(start, usable);
      if (at >= 0) return void (this.rest = this.rest.subarray(at + end.length - 1));
      if (usable > start) [this.rest, start] = [this.rest.subarray(usable), 0];
    }
  }

  /** Reaching the end is what makes gzip check its sum. */
  async finish(): Promise<void> {
    if (this.rest.length > 1 || !(await this.chunks.next()).done) throw new Error("it goes on after its last table");
  }
}

async function openBackup(file: string): Promise<{ reader: BackupReader; header: z.output<typeof headerSchema> }> {
  const reader = new BackupReader(file);
  const first = await reader.header().catch((error: NodeJS.ErrnoException) => {
    if (error.syscall) throw new UserError(`${file} cannot be read (${error.message}).`);
  });
  const header = headerSchema.safeParse(first).data;
  if (!header) throw new UserError(`${file} is not a Curbstop backup, or its beginning is damaged.`);
  const shipped = await shippedMigrations();
  if (
    header.curbstopBackup !== 1 ||
    header.migrations.some(
      ({ name, checksum }, index) => shipped[index]?.name !== name || shipped[index].checksum !== checksum,
    )
  )
    throw new UserError(
      "This backup was made by a newer or different release of Curbstop. Restore it with that release or a later one.",
    );
  return { reader, header };
}

async function checkAlone(client: pg.ClientBase): Promise<void> {
  const { rowCount } = await client.query(
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name LIKE 'curbstop %' AND application_name <> current_setting('application_name')",
  );
  if (rowCount)
    throw new UserError("Curbstop is running on this database. Stop its servers and workers, then restore.", {
      code: "conflict",
    });
}

/** A first start leaves an invitation and perhaps a mistyped sign-in, which are nobody's records. */
async function holdsRecords(client: pg.ClientBase): Promise<boolean> {
  for (const { name } of await tablesIn(client)) {
    if (
      !["invitation", "attempt"].includes(name) &&
      (await client.query(`SELECT FROM ${pg.escapeIdentifier(name)} LIMIT 1`)).rowCount
    )
      return true;
  }
  return false;
}

async function runEach(client: pg.ClientBase, statementsQuery: string): Promise<void> {
  const { rows } = await client.query<[string]>({ text: statementsQuery, rowMode: "array" });
  for (const [statement] of rows) await client.query(statement);
}

const ours = (namespace: string): string =>
  `${namespace} = current_schema()::regnamespace AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = o.oid AND deptype = 'e')`;

/** Extensions stay, since their owner may be someone else. Work that was queued is found again by the workers' sweep. */
async function dropEverything(client: pg.ClientBase): Promise<void> {
  await runEach(
    client,
    `SELECT format('DROP TABLE IF EXISTS %s CASCADE', oid::regclass) FROM pg_class o WHERE relkind = 'r' AND ${ours("relnamespace")}`,
  );
  await runEach(
    client,
    `SELECT format('DROP FUNCTION IF EXISTS %s CASCADE', oid::regprocedure) FROM pg_proc o WHERE ${ours("pronamespace")}`,
  );
  await runEach(
    client,
    `SELECT format('DROP TYPE IF EXISTS %s CASCADE', oid::regtype) FROM pg_type o WHERE typtype = 'e' AND ${ours("typnamespace")}`,
  );
  await client.query("DROP SCHEMA IF EXISTS graphile_worker CASCADE");
}

/** Foreign keys are put back afterward, which checks them all. Triggers are off, since their work is already in the rows. */
async function load(client: pg.ClientBase, reader: BackupReader, tables: BackupHeader["tables"]): Promise<void> {
  const expected = await tablesIn(client);
  if (expected.some(({ name }) => !tables.some((table) => table.name === name))) throw new Error("it lacks a table");
  const { rows: keys } = await client.query<{ drop: string; add: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`,
  );
  for (const { drop } of keys) await client.query(drop);
  for (const table of tables) {
    const name = pg.escapeIdentifier(table.name);
    await client.query(`ALTER TABLE ${name} DISABLE TRIGGER USER`);
    await pipeline(Readable.from(reader.table()), client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`)));
    await client.query(`ALTER TABLE ${name} ENABLE TRIGGER USER; ANALYZE ${name}`);
  }
  await reader.finish();
  for (const { add } of keys) await client.query(add);
}

/** Builds the backup's own schema, loads it and migrates it, in one transaction. Gives where any replaced records were saved. */
export async function restoreBackup(
  file: string,
  mayOverwrite: boolean,
  now: Date,
): Promise<{ madeAt: string; replaced: string | null }> {
  const { reader, header } = await openBackup(file);
  const client = await connectionPool().connect();
  try {
    await checkAlone(client);
    const isInUse = await holdsRecords(client);
    if (isInUse && !mayOverwrite)
      throw new UserError(
        "This database already has records. Restore into an empty one, or add --overwrite to replace them.",
        { code: "conflict" },
      );
    const replaced = isInUse ? (await backUpToFolder("before-restore", now)).file : null;
    await client.query("BEGIN");
    await lockMigrations(client);
    await dropEverything(client);
    const shipped = await shippedMigrations();
    await applyMigrations(client, shipped.slice(0, header.migrations.length));
    await load(client, reader, header.tables).catch((error: unknown) => {
      throw new UserError(
        `${file} could not be restored (${messageOf(error)}). It may be damaged or cut short. Nothing was changed.`,
      );
    });
    await applyMigrations(client, shipped.slice(header.migrations.length));
    await client.query("COMMIT");
    return { madeAt: header.madeAt, replaced };
  } finally {
    // Closing the connection rolls back whatever did not commit.
    client.release(true);
  }
}

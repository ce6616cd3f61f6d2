import { createWriteStream } from "node:fs";
import { rename, rm, stat } from "node:fs/promises";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { UserError, messageOf } from "@/lib/core/errors";
import { connectionPool } from "./database";

// A backup is gzipped text: a JSON header, then each table's rows as COPY writes them, ended by a line of `\.`.

export interface BackupHeader {
  curbstopBackup: 1;
  madeAt: string;
  migrations: { name: string; checksum: string }[];
  tables: { name: string; columns: string[] }[];
}

export const END_OF_TABLE = "\\.\n";

/** Read from the catalog, so that a database can be backed up before it is migrated. */
export async function tablesIn(client: pg.ClientBase): Promise<BackupHeader["tables"]> {
  const { rows } = await client.query<BackupHeader["tables"][number]>(
    `SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
     WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> '_prisma_migrations'
       AND attnum > 0 AND NOT attisdropped GROUP BY 1 ORDER BY 1`,
  );
  return rows;
}

export const copyTarget = ({ name, columns }: BackupHeader["tables"][number]): string =>
  `${pg.escapeIdentifier(name)} (${columns.map((column) => pg.escapeIdentifier(column)).join(", ")})`;

/** All of it comes from one snapshot, so the office can keep working. */
async function* backupText(now: Date): AsyncGenerator<string | Buffer> {
  const client = await connectionPool().connect();
  let isWhole = false;
  try {
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    const { rows: migrations } = await client.query<BackupHeader["migrations"][number]>(
      "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1",
    );
    const header: BackupHeader = {
      curbstopBackup: 1,
      madeAt: now.toISOString(),
      migrations,
      tables: await tablesIn(client),
    };
    yield `${JSON.stringify(header)}\n`;
    for (const table of header.tables) {
      yield* client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`)) as AsyncIterable<Buffer>;
      yield END_OF_TABLE;
    }
    await client.query("COMMIT");
    isWhole = true;
  } finally {
    // A reader that stopped early leaves the connection in mid-COPY, so it cannot be used again.
    client.release(!isWhole);
  }
}

export function backupStream(now: Date): Readable {
  const zipped = createGzip({ level: 3 });
  // A failure reaches the reader through `zipped`, which the pipeline destroys with it.
  pipeline(Readable.from(backupText(now), { objectMode: false }), zipped).catch(() => undefined);
  return zipped;
}

/** The file appears only once it is whole. Gives its size. */
export async function writeBackup(file: string, now: Date): Promise<number> {
  const draft = `${file}.${process.pid}.unfinished`;
  try {
    await pipeline(backupStream(now), createWriteStream(draft, { mode: 0o600, flush: true }));
    await rename(draft, file);
    return (await stat(file)).size;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new UserError(`The backup could not be written to ${file} (${messageOf(error)}).`, { code: "unavailable" });
  }
}

import pg from "pg";
import { UserError, messageOf } from "@/lib/core/errors";
import { closeDatabase } from "./database";
import { openEmbeddedDatabase } from "./embedded-database";
import { migrate } from "./migrate";
import { dataDirectory } from "./settings";

async function checkReachable(url: string): Promise<void> {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new UserError(
      "DATABASE_URL must look like postgresql://user:password@host:5432/database. Mend it, or unset it to use the embedded database.",
    );
  }
  let place = "the address";
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 8000 });
    place = `${client.host}:${client.port}`;
    await client.connect();
    await client.end();
  } catch (error) {
    throw new UserError(
      `Curbstop cannot reach the database at ${place} in DATABASE_URL (${messageOf(error)}). ` +
        "Check that PostgreSQL is running there and that the address and password are right, or unset DATABASE_URL to use the embedded database.",
      { code: "unavailable" },
    );
  }
}

/** Runs `work` with a migrated database: the one in DATABASE_URL, or else the embedded one. */
export async function withDatabase<Result>(work: () => Promise<Result>, { migrates = true } = {}): Promise<Result> {
  const external = process.env.DATABASE_URL;
  if (external) await checkReachable(external);
  const embedded = external ? null : await openEmbeddedDatabase(dataDirectory());
  if (embedded) process.env.DATABASE_URL = embedded.url;
  try {
    if (migrates) await migrate();
    return await work();
  } finally {
    await closeDatabase();
    await embedded?.release();
  }
}

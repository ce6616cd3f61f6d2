import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import pg from "pg";
import { lock } from "proper-lockfile";
import { UserError, messageOf } from "@/lib/core/errors";
import { log } from "./log";
import { type PostgresTools, postgresTools, removeProgramCopy } from "./postgres-tools";
import { generatedSecret } from "./secrets";

export interface EmbeddedDatabase {
  url: string;
  /** Stops the server, unless another Curbstop process is still using it. */
  release(): Promise<void>;
}

// Every process that uses the server holds this lock in shared mode, so the last one out can tell that it is last.
const IN_USE_LOCK = 72707370;

const RECOVERY_WAIT_MS = 1000;
const RECOVERY_WAITS = 60;

const readIfThere = (file: string): string => (existsSync(file) ? readFileSync(file, "utf8") : "");

function failure(doing: string, output: string): UserError {
  const lastLines = output.trim().split("\n").slice(-6).join("\n");
  return new UserError(
    `The embedded database could not ${doing}. Mend the fault below, or set DATABASE_URL to a PostgreSQL server.\n${lastLines}`,
    { code: "unavailable" },
  );
}

function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer()
      .once("error", reject)
      .listen(0, "127.0.0.1", () => {
        const { port } = probe.address() as { port: number };
        probe.close(() => resolve(port));
      });
  });
}

function createCluster(tools: PostgresTools, folder: string, password: string): void {
  const passwordFile = path.join(folder, "password");
  writeFileSync(passwordFile, password, { mode: 0o600 });
  tools.handOver(passwordFile);
  // Made under another name, so that an interrupted first start leaves nothing that looks like a database.
  rmSync(path.join(folder, "unfinished"), { recursive: true, force: true });
  const { status, output } = tools.run("initdb", [
    `--pgdata=${tools.clusterPath}/unfinished`,
    "--pwfile=password",
    "--username=curbstop",
    "--auth=scram-sha-256",
    "--encoding=UTF8",
    "--locale=C",
    "--locale-provider=builtin",
    "--builtin-locale=C.UTF-8",
    "--data-checksums",
  ]);
  rmSync(passwordFile);
  if (status !== 0) throw failure("be created", output);
  renameSync(path.join(folder, "unfinished"), path.join(folder, "cluster"));
}

/** A dead server that nobody has reaped, or a stranger given its id after a reboot, would pass for a live one. */
function isServerAlive(folder: string): boolean {
  const pid = Number(readIfThere(path.join(folder, "cluster", "postmaster.pid")).split("\n")[0]);
  if (!(pid > 0)) return false;
  if (process.platform === "linux") return /^\d+ \(postgres\) [^Z]/.test(readIfThere(`/proc/${pid}/stat`));
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function startServer(folder: string, password: string, port: number): Promise<void> {
  // PostgreSQL still refuses to start while any process of the last server holds its shared memory.
  rmSync(path.join(folder, "cluster", "postmaster.pid"), { force: true });
  removeProgramCopy(readIfThere(path.join(folder, "cluster", "postmaster.opts")));
  const tools = await postgresTools(folder);
  if (!existsSync(path.join(folder, "cluster"))) createCluster(tools, folder, password);
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c shared_buffers=256MB -c work_mem=16MB -c random_page_cost=1.1 -c max_wal_size=4GB`;
  const { status, output } = tools.run("pg_ctl", [
    "start",
    "--wait",
    "--timeout=600",
    "-D",
    path.join(tools.clusterPath, "cluster"),
    "-l",
    "server.log",
    "-o",
    settings,
  ]);
  if (status !== 0) throw failure("start", output + readIfThere(path.join(folder, "server.log")));
}

interface Joined {
  client: pg.Client;
  url: string;
  pid: number;
  port: number;
}

async function joinServer(folder: string, password: string): Promise<Joined | null> {
  const [pid, , , port] = readIfThere(path.join(folder, "cluster", "postmaster.pid")).split("\n");
  if (!port) return null;
  const url = `postgresql://curbstop:${password}@127.0.0.1:${port.trim()}/postgres`;
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 });
  // Losing this idle connection needs no action: the working connections report the fault.
  client.on("error", () => undefined);
  try {
    await client.connect();
    await client.query("SELECT pg_advisory_lock_shared($1)", [IN_USE_LOCK]);
    return { client, url, pid: Number(pid), port: Number(port) };
  } catch {
    return null;
  }
}

async function stopServer(folder: string, pid: number): Promise<void> {
  if (process.platform === "win32") (await postgresTools(folder)).run("pg_ctl", ["stop", "-D", "cluster"]);
  else process.kill(pid, "SIGINT");
  for (let waits = 0; waits < 1200 && existsSync(path.join(folder, "cluster", "postmaster.pid")); waits += 1)
    await delay(50);
  removeProgramCopy(readIfThere(path.join(folder, "cluster", "postmaster.opts")));
}

/** Two commands started together must not both create, start or stop the server. */
async function oneAtATime<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const unlock = await lock(folder, {
    stale: 20_000,
    retries: { retries: 600, minTimeout: 100, maxTimeout: 200 },
    onCompromised: () => undefined,
  });
  try {
    return await work();
  } finally {
    await unlock().catch(() => undefined);
  }
}

/** Waits for a server that is recovering, and starts one if there is none. */
function joinOrStart(folder: string, password: string, port?: number): Promise<Joined> {
  return oneAtATime(folder, async () => {
    for (let waits = 0; waits < RECOVERY_WAITS; waits += 1) {
      const running = await joinServer(folder, password);
      if (running) return running;
      if (isServerAlive(folder)) await delay(RECOVERY_WAIT_MS);
      else await startServer(folder, password, port ?? (await freePort()));
    }
    throw failure("be reached", readIfThere(path.join(folder, "server.log")));
  });
}

/** Joins the data folder's server, starting it if need be. If it dies, it is started again at the same address. */
export async function openEmbeddedDatabase(dataDirectory: string): Promise<EmbeddedDatabase> {
  const password = generatedSecret(dataDirectory, "database-password");
  const folder = path.join(dataDirectory, "postgres");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  let joined = await joinOrStart(folder, password);
  let isReleased = false;
  let rejoining: Promise<void> | undefined;

  async function rejoin(): Promise<void> {
    while (!isReleased) {
      // The last server's processes take a moment to notice that it has gone.
      await delay(RECOVERY_WAIT_MS);
      try {
        joined = await joinOrStart(folder, password, joined.port);
        return watch();
      } catch (error) {
        log.warn(messageOf(error));
      }
    }
  }
  const watch = (): void =>
    void joined.client.once("end", () => {
      rejoining = rejoin();
    });
  watch();

  async function release(): Promise<void> {
    isReleased = true;
    await rejoining;
    await oneAtATime(folder, async () => {
      const { client, pid } = joined;
      const answer = await client
        .query<{ last: boolean }>("SELECT pg_try_advisory_lock($1) AS last", [IN_USE_LOCK])
        .catch(() => null);
      await client.end();
      if (answer?.rows[0]?.last) await stopServer(folder, pid);
    });
  }
  return { url: joined.url, release };
}

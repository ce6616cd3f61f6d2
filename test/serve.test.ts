import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { curbstop, startServer, temporaryFolder } from "./support/processes";

const folder = temporaryFolder();
const env = { CURBSTOP_DATA_DIR: path.join(folder, "office data") };
const isDatabaseRunning = () => existsSync(path.join(env.CURBSTOP_DATA_DIR, "postgres/cluster/postmaster.pid"));
afterAll(() => rmSync(folder, { recursive: true }));

test("it starts from nothing, shares its database with commands, stops on Ctrl-C and keeps the data", async () => {
  const first = await startServer(env);
  expect((await fetch(`${first.url}/api/health`)).status).toBe(200);
  expect(await (await fetch(first.setupLink)).text()).toContain("Create the first administrator");
  expect((await curbstop(["demo", "--password", "pw", "--accounts", "3"], env)).code).toBe(0);
  expect((await fetch(`${first.url}/api/health`)).status).toBe(200);

  expect((await first.signal("SIGINT")).code).toBe(0);
  expect(isDatabaseRunning()).toBe(false);
  await expect(fetch(first.url)).rejects.toThrow();

  // Three in each of five samples, five applicants and a municipality.
  expect(await curbstop(["verify"], env)).toMatchObject({ code: 0, stdout: expect.stringContaining("21 accounts") });
  expect(isDatabaseRunning()).toBe(false);
});

test("after a hard kill, the next start takes over the database and later stops it", async () => {
  await (await startServer(env)).signal("SIGKILL");
  expect(isDatabaseRunning()).toBe(true);
  const next = await startServer(env);
  expect((await fetch(`${next.url}/api/health`)).status).toBe(200);
  await next.signal("SIGTERM");
  expect(isDatabaseRunning()).toBe(false);
});

test("a busy port and an unreachable database each get a sentence that says what to do", async () => {
  const other = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(other, "listening");
  const { port } = other.address();
  const busy = await curbstop(["serve"], { ...env, PORT: String(port) });
  const unreachable = await curbstop(["serve"], {
    ...env,
    DATABASE_URL: `postgresql://user:hush@127.0.0.1:${port}/bills`,
  });
  other.close();

  expect(busy).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Port \d+ is already in use.*PORT=\d+ npm start\n$/),
  });
  expect(unreachable).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Curbstop cannot reach the database.*unset DATABASE_URL.*\n$/),
  });
  expect(unreachable.stderr).not.toContain("hush");
});

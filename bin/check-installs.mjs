// Installs the packed tarball, and the last commit by its git URL, each in an empty folder, and runs a bill cycle in both.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const root = path.resolve(import.meta.dirname, "..");
const scratch = mkdtempSync(path.join(tmpdir(), "curbstop-install-"));
const isOwnSetting = (name) => /^(CURBSTOP_|DATABASE_URL|SMTP_|AUTH_SECRET|HOST$)/.test(name);
const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOwnSetting(name))), PORT: "0" };
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

async function addressOf(server) {
  let printed = "";
  for await (const text of server.stdout.iterator({ destroyOnReturn: false })) {
    const address = /ready at (\S+) /.exec((printed += text))?.[1];
    if (address) return address;
  }
  throw new Error("The server ended before it was ready.");
}

async function check(name, spec) {
  const folder = path.join(scratch, name);
  mkdirSync(folder);
  writeFileSync(path.join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", spec);
  const command = path.join(folder, "node_modules", ".bin", "curbstop");
  const server = spawn(command, ["serve"], { cwd: folder, env, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  try {
    const address = await addressOf(server);
    const page = await (await fetch(`${address}/sign-in`)).text();
    assert.match(await (await fetch(address + /href="([^"]+\.css)/.exec(page)[1])).text(), /\.bg-accent/);
    run(folder, command, "demo", "--password", "a trial password", "--accounts", "12");
    assert.match(
      run(folder, command, "bill", "--utility", "bangor", "--cycle", "quarterly", "--post"),
      /is posted: \d+ bills/,
    );
    assert.match(run(folder, command, "verify"), /The books agree/);
    assert.ok(existsSync(path.join(folder, "data", "postgres")), "The data lies outside node_modules");
    console.log(`From the ${name}: serve, demo, bill and verify work.`);
  } finally {
    server.kill("SIGINT");
    await ended;
  }
}

try {
  const tarball = run(root, "npm", "pack", "--silent", "--pack-destination", scratch).trim();
  await check("tarball", path.join(scratch, tarball));
  await check("repository", `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true });
}

// Prints the SQL that takes the schema at a git revision to the schema on disk: `npm run -s migration -- HEAD`.
// With no revision it starts from an empty database. It uses Prisma's WebAssembly engine, which needs no download.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import { packageFile, root } from "./prepare.mjs";

const SCHEMA = "prisma/schema";
const git = (...args) => execFileSync("git", args, { cwd: root, encoding: "utf8" });

function schemaAt(revision) {
  if (!revision) return { tag: "empty" };
  const files = git("ls-tree", "--name-only", revision, `${SCHEMA}/`).trim().split("\n");
  return {
    tag: "schemaDatamodel",
    files: files.map((file) => ({ path: file, content: git("show", `${revision}:${file}`) })),
  };
}

const files = readdirSync(path.join(root, SCHEMA)).map((file) => ({
  path: file,
  content: readFileSync(path.join(root, SCHEMA, file), "utf8"),
}));

const wasm = readFileSync(packageFile("@prisma/schema-engine-wasm", "schema_engine_bg.wasm"));
const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": bindings });
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

// The engine insists on a connection, though comparing two schemas reads no database.
const identity = { provider: "postgres", adapterName: "no-database" };
const connection = {
  ...identity,
  queryRaw: async () => ({ columnNames: [], columnTypes: [], rows: [] }),
  executeRaw: async () => 0,
  executeScript: async () => {},
  startTransaction: async () => {},
  dispose: async () => {},
};
const connect = async () => connection;
const adapter = bindMigrationAwareSqlAdapterFactory({ ...identity, connect, connectToShadowDb: connect });
const engine = await bindings.SchemaEngine.new(
  { datamodels: files.map((file) => [file.path, file.content]) },
  () => {},
  adapter,
);
const { stdout } = await engine.diff({
  from: schemaAt(process.argv[2]),
  to: { tag: "schemaDatamodel", files },
  script: true,
  exitCode: null,
  filters: { externalTables: [], externalEnums: [] },
});
process.stdout.write(stdout);

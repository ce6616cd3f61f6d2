import path from "node:path";
import { buildCommands, installPackages, root } from "../bin/prepare.mjs";

installPackages();
await buildCommands();
const { build } = await import("esbuild");
await build({
  absWorkingDir: root,
  entryPoints: ["bench/main.ts"],
  outfile: path.join(root, "dist/bench.js"),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
process.env.CURBSTOP_ROOT = root;
await import("../dist/bench.js");

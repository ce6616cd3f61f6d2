import path from "node:path";
import { buildCommands, installPackages, root } from "../bin/prepare.mjs";

installPackages();
await buildCommands();
const { bundle } = await import("../bin/bundle.mjs");
await bundle({
  absWorkingDir: root,
  entryPoints: ["bench/main.ts"],
  outfile: path.join(root, "dist/bench.js"),
});
process.env.CURBSTOP_ROOT = root;
await import("../dist/bench.js");

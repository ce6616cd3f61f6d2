#!/usr/bin/env node
const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Curbstop needs Node 20.19 or later, and this is ${process.versions.node}. Install a newer Node.`);
  process.exit(1);
}

const { default: path } = await import("node:path");
const { pathToFileURL } = await import("node:url");
const { installFolder, prepareWorkspace } = await import("./workspace.mjs");

let prepare;
try {
  if (installFolder) {
    process.env.CURBSTOP_INSTALL_DIR = installFolder;
    process.env.CURBSTOP_DATA_DIR ||= path.join(installFolder, "data");
  }
  prepare = await import(
    installFolder ? pathToFileURL(path.join(prepareWorkspace(), "bin", "prepare.mjs")) : "./prepare.mjs"
  );
  prepare.installPackages();
  await prepare.buildCommands();
} catch (error) {
  console.error(error.stack);
  process.exit(1);
}

process.env.CURBSTOP_ROOT = prepare.root;
process.setSourceMapsEnabled(true);
const { main } = await import(pathToFileURL(path.join(prepare.root, "dist", "main.js")));
await main({ buildWebApp: prepare.buildWebApp });

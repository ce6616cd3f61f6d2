#!/usr/bin/env node
const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Curbstop needs Node 20.19 or later, and this is ${process.versions.node}. Install a newer Node.`);
  process.exit(1);
}

const { buildCommands, buildWebApp, installPackages, root } = await import("./prepare.mjs");
try {
  installPackages();
  await buildCommands();
} catch (error) {
  console.error(error.stack);
  process.exit(1);
}

process.env.CURBSTOP_ROOT = root;
process.setSourceMapsEnabled(true);
const { main } = await import("../dist/main.js");
await main({ buildWebApp });

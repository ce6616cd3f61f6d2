import { buildCommands, buildWebApp, installPackages } from "./prepare.mjs";

installPackages({ withDevelopment: true });
await buildCommands();
await buildWebApp();

import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "@/lib/core/errors";

/** A file that ships with Curbstop, wherever the command was run from. */
export function packagePath(...parts: string[]): string {
  return path.join(/* turbopackIgnore: true */ process.env.CURBSTOP_ROOT ?? process.cwd(), ...parts);
}

export function dataDirectory(): string {
  return path.resolve(/* turbopackIgnore: true */ process.env.CURBSTOP_DATA_DIR || packagePath("data"));
}

export function listenAddress(): { host: string; port: number } {
  const port = process.env.PORT || "3000";
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65535) {
    throw new UserError(`PORT is "${port}", which is not a port. Set it to a number such as 3000.`);
  }
  return { host: process.env.HOST || "127.0.0.1", port: Number(port) };
}

/** A file inside an installed package, which may sit in any `node_modules` above Curbstop. */
export function dependencyFile(name: string, file: string): string {
  for (let folder = packagePath(); ; folder = path.dirname(folder)) {
    const candidate = path.join(/* turbopackIgnore: true */ folder, "node_modules", name, file);
    if (existsSync(/* turbopackIgnore: true */ candidate) || folder === path.dirname(folder)) return candidate;
  }
}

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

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

/** The mail server's address, or null if there is none and everything goes on paper. */
export function mailServerUrl(): URL | null {
  const text = process.env.SMTP_URL;
  if (!text) return null;
  const url = URL.parse(text);
  if (url?.hostname && ["smtp:", "smtps:"].includes(url.protocol)) return url;
  throw new UserError(
    "SMTP_URL must look like smtps://user:password@mail.example.org. Mend it, or unset it to print everything.",
  );
}

export const hasMail = (): boolean => Boolean(process.env.SMTP_URL);

/** Where customers reach Curbstop. Links in email use this, never a request's Host header, which its sender controls. */
export function publicAddress(): string {
  const text = process.env.CURBSTOP_URL || `http://127.0.0.1:${listenAddress().port}`;
  const url = URL.parse(text);
  if (url && ["http:", "https:"].includes(url.protocol)) return url.origin;
  throw new UserError(
    `CURBSTOP_URL is "${text}". Set it to the address that customers open, such as https://bills.example.org.`,
  );
}

/** Whether that address means anything on another machine. */
export const isPublished = (): boolean =>
  !["127.0.0.1", "localhost", "[::1]"].includes(new URL(publicAddress()).hostname);

// Next and esbuild will not build sources that lie under node_modules. So an installed Curbstop works from a copy of
// itself beside that folder, where its packages are still found, and keeps its data where npm will not remove it.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import path from "node:path";

const source = path.resolve(import.meta.dirname, "..");

/** The folder that Curbstop was installed into, or null in a checkout. */
export const installFolder = source.includes(`${path.sep}node_modules${path.sep}`)
  ? source.split(`${path.sep}node_modules${path.sep}`)[0]
  : null;

export function prepareWorkspace() {
  const entries = readdirSync(source).filter((name) => name !== "node_modules");
  const hash = createHash("sha256");
  for (const entry of entries) {
    const inside = statSync(path.join(source, entry)).isFile()
      ? null
      : readdirSync(path.join(source, entry), { recursive: true, withFileTypes: true });
    const files = inside
      ? inside.filter((file) => file.isFile()).map((file) => path.join(file.parentPath, file.name))
      : [path.join(source, entry)];
    for (const file of files.sort()) hash.update(path.relative(source, file)).update(readFileSync(file));
  }
  const builds = path.join(installFolder, "curbstop-build");
  const workspace = path.join(builds, hash.digest("hex").slice(0, 12));
  if (existsSync(workspace)) return workspace;

  // Made under another name, so that two first commands at once agree on one whole copy.
  const draft = `${workspace}.${process.pid}`;
  mkdirSync(draft, { recursive: true });
  for (const entry of entries) cpSync(path.join(source, entry), path.join(draft, entry), { recursive: true });
  if (existsSync(path.join(source, "node_modules")))
    symlinkSync(
      path.relative(workspace, path.join(source, "node_modules")),
      path.join(draft, "node_modules"),
      "junction",
    );
  try {
    renameSync(draft, workspace);
  } catch (error) {
    rmSync(draft, { recursive: true });
    if (!existsSync(workspace)) throw error;
  }
  return workspace;
}

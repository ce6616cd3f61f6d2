import { readFile, stat } from "node:fs/promises";
import { UserError, messageOf } from "@/lib/core/errors";
import { decodeText } from "./decode-text";

const LARGEST_FILE_MB = 200;
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you may not read it",
};

export async function readTextFile(file: string): Promise<string> {
  try {
    if ((await stat(file)).size > LARGEST_FILE_MB * 1_000_000)
      throw new Error(`it is larger than ${LARGEST_FILE_MB} MB`);
    return decodeText(await readFile(file));
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error).replace(/\.$/, "");
    throw new UserError(`Cannot read ${file}: ${cause}.`);
  }
}

import { createHash, randomBytes } from "node:crypto";

/** Only hashes are stored, so a copy of the database opens no link. */
export const hashOf = (token: string): string => createHash("sha256").update(token).digest("hex");

export const newToken = (): string => randomBytes(24).toString("base64url");

import { createCipheriv, createDecipheriv, createHash, randomBytes } from "node:crypto";
import { UserError } from "@/lib/core/errors";
import { generatedSecret } from "./secrets";
import { dataDirectory } from "./settings";

const CIPHER = "aes-256-gcm";
const SHORTEST_KEY = 16;

function key(): Buffer {
  const secret = (process.env.CURBSTOP_ENCRYPTION_KEY ||= generatedSecret(dataDirectory(), "encryption-key"));
  if (secret.length < SHORTEST_KEY)
    throw new UserError(`CURBSTOP_ENCRYPTION_KEY is too short. Set it to at least ${SHORTEST_KEY} random characters.`, {
      code: "unavailable",
    });
  return createHash("sha256").update(secret).digest();
}

export function encrypt(text: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv(CIPHER, key(), nonce);
  const sealed = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
  return [nonce, cipher.getAuthTag(), sealed].map((part) => part.toString("base64")).join(".");
}

export function decrypt(stored: string): string {
  const [nonce, tag, sealed] = stored.split(".").map((part) => Buffer.from(part, "base64")) as [Buffer, Buffer, Buffer];
  const decipher = createDecipheriv(CIPHER, key(), nonce, { authTagLength: 16 }).setAuthTag(tag);
  try {
    return Buffer.concat([decipher.update(sealed), decipher.final()]).toString("utf8");
  } catch {
    throw new UserError(
      "Bank details and two-step keys were saved under another encryption key. Put back the data folder's secrets/encryption-key, or set CURBSTOP_ENCRYPTION_KEY to that key.",
      { code: "unavailable" },
    );
  }
}

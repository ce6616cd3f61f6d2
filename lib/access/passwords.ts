import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import type { Field } from "@/lib/core/fields";

export const newPassword: Field<string> = z
  .string("This is required.")
  .min(10, "Use at least 10 characters. A few unrelated words work well.")
  .max(200, "Use at most 200 characters.");

// Each hash records its own cost, so the cost can rise without locking anyone out.
const COST = { N: 2 ** 15, r: 8, p: 3 };

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ["scrypt", COST.N, COST.r, COST.p, salt.toString("base64"), key.toString("base64")].join("$");
}

/** Takes as long without a hash as with one, so that timing does not reveal who has a sign-in. */
export async function passwordMatches(password: string, hash: string | undefined): Promise<boolean> {
  const [, N, r, p, salt = "", key] = hash?.split("$") ?? [];
  const derived = await derive(
    password,
    Buffer.from(salt, "base64"),
    key ? { N: Number(N), r: Number(r), p: Number(p) } : COST,
  );
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, "base64"));
}

import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import type { Account } from "../../domain/accounts.ts";
import type { Vault } from "../ports/vault.ts";

/** Stored with each hash, so it can be raised without breaking the old ones. */
const COST = 2 ** 15;

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("base64url");
  const key = await derive(password, salt, COST);
  return ["scrypt", COST, salt, key.toString("base64url")].join("$");
}

/** Takes as long for an account that does not exist, so that timing tells nobody which logins do. */
export async function isPasswordOf(
  vault: Vault,
  account: Account | undefined,
  password: string,
): Promise<boolean> {
  const id = account?.credential.id ?? "";
  const [, cost = COST, salt = "", key = ""] = (await vault.texts([id])).get(id)?.split("$") ?? [];
  const actual = await derive(password, salt, Number(cost));
  const expected = Buffer.from(key, "base64url");
  return expected.length === actual.length && timingSafeEqual(expected, actual);
}

/** Stands for the hash of an account that comes by single sign-on alone. No password matches it. */
export const NO_PASSWORD = "no password";

export async function hasPassword(vault: Vault, { credential: { id } }: Account): Promise<boolean> {
  return (await vault.texts([id])).get(id) !== NO_PASSWORD;
}

export function randomPassword(): string {
  return randomBytes(15).toString("base64url").replace(/[-_]/g, "x");
}

function derive(password: string, salt: string, cost: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { cost, maxmem: 256 * 8 * cost };
    scrypt(password.normalize("NFKC"), salt, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

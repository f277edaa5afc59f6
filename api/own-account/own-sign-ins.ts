import type { Records } from "../../commands/ports/vault.ts";
import type { Account } from "../../domain/accounts.ts";
import { SIGN_IN_MS, SIGN_INS, type SignInRecord } from "../sign-in/sign-ins.ts";

export interface OwnSignIn {
  /** The hash of its token. */
  readonly id: string;
  readonly began: string;
  readonly browser?: string;
}

/** Those that are still good, the latest first. */
export async function signInsOf(records: Records, { id, epoch }: Account): Promise<OwnSignIn[]> {
  const found = (await records.ownedBy<SignInRecord>(id)).flatMap(({ shelf, key, value }) => {
    const ends = Date.parse(value.expires ?? "");
    const isGood = shelf === SIGN_INS && value.epoch === epoch && ends > Date.now();
    return isGood
      ? { id: key, began: new Date(ends - SIGN_IN_MS).toISOString(), browser: value.browser }
      : [];
  });
  return found.sort((a, b) => b.began.localeCompare(a.began));
}

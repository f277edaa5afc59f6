import { isPasswordOf } from "../../commands/accounts/passwords.ts";
import { randomHex, sha256Of } from "../../commands/content.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import { API_KEYS, isInForce, type KeyRecord } from "../../commands/ports/integration-records.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { foldName } from "../../domain/tree/names.ts";
import type { Desk } from "../desk.ts";
import { Throttle } from "./throttle.ts";

export const SIGN_INS = "sign-ins";
export const API_KEY_PREFIX = "sdk_";
export const SIGN_IN_MS = 30 * 24 * 3600_000;
/** How long another process may go on honouring a token that has been revoked. */
const TRUSTED_MS = 400;
const MOST_REMEMBERED = 10_000;

/** Filed under the hash of its token, so that the vault holds nothing to sign in with. */
export interface SignInRecord {
  readonly account: AccountId;
  /** For a sign-in, the account's epoch when it began. An API key outlives a change of password. */
  readonly epoch?: number;
  readonly expires?: string;
}

/** Turns passwords into tokens, and tokens into callers. */
export class SignIns {
  readonly throttle: Throttle;
  readonly #desk: Desk;
  readonly #remembered = new Map<
    string,
    { readonly pass: Promise<SignInRecord | undefined>; readonly until: number }
  >();

  constructor(desk: Desk) {
    this.#desk = desk;
    this.throttle = new Throttle(desk.vault.records, desk.rules.limits);
  }

  async signIn(
    login: string,
    password: string,
    address: string,
  ): Promise<{ token: string; account: AccountId } | Refusal> {
    const { writer, replica, vault } = this.#desk;
    await writer.refresh();
    const account = replica.site.accounts.get(replica.site.logins.get(foldName(login)) ?? "");
    const outcome = await this.throttle.attempt(
      address,
      login,
      async () => (await isPasswordOf(vault, account, password)) && account?.status === "active",
    );
    if (isRefusal(outcome)) return outcome;
    if (!outcome || !account) {
      return refuse("unauthenticated", "The login or the password is wrong, or the account is disabled.");
    }

    const token = randomHex(32);
    const expires = new Date(Date.now() + SIGN_IN_MS).toISOString();
    const value: SignInRecord = { account: account.id, epoch: account.epoch, expires };
    await vault.records.put({ shelf: SIGN_INS, key: sha256Of(token), value, owner: account.id });
    return { token, account: account.id };
  }

  async signOut(token: string): Promise<void> {
    await this.#desk.vault.records.remove(SIGN_INS, [sha256Of(token)]);
    this.forget();
  }

  /** After a revocation here, it holds here at once. */
  forget(): void {
    this.#remembered.clear();
  }

  async callerOf(token: string): Promise<SignedInCaller | undefined> {
    const pass = await this.#passOf(token);
    if (!pass || (pass.expires && Date.parse(pass.expires) < Date.now())) return undefined;
    const { replica, writer } = this.#desk;
    // The pass may have been given by a process that is a moment ahead of this one.
    if ((replica.site.accounts.get(pass.account)?.epoch ?? -1) < (pass.epoch ?? 0)) await writer.refresh();
    const account = replica.site.accounts.get(pass.account);
    const isValid = account?.status === "active" && (pass.epoch ?? account.epoch) === account.epoch;
    if (!isValid) return undefined;
    return token.startsWith(API_KEY_PREFIX) ? this.#holderOf(pass as KeyRecord) : { account: pass.account };
  }

  async #holderOf(key: KeyRecord): Promise<SignedInCaller | undefined> {
    const { replica, writer } = this.#desk;
    if (key.v !== undefined && !replica.site.integrations.get(key.id)) await writer.refresh();
    return isInForce(replica.site, key) ? { account: key.account, key: key.id } : undefined;
  }

  #passOf(token: string): Promise<SignInRecord | undefined> {
    const known = this.#remembered.get(token);
    if (known && known.until > performance.now()) return known.pass;
    if (this.#remembered.size >= MOST_REMEMBERED) this.forget();
    const shelf = token.startsWith(API_KEY_PREFIX) ? API_KEYS : SIGN_INS;
    const pass = this.#desk.vault.records.get<SignInRecord>(shelf, sha256Of(token));
    this.#remembered.set(token, { pass, until: performance.now() + TRUSTED_MS });
    return pass;
  }
}

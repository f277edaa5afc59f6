import { isPasswordOf } from "../../commands/accounts/passwords.ts";
import { randomHex, sha256Of } from "../../commands/content.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import { API_KEYS, isInForce, type KeyRecord } from "../../commands/ports/integration-records.ts";
import type { Account, AccountId } from "../../domain/accounts.ts";
import { lacksSecondFactor } from "../../domain/people/second-factor.ts";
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
  /** Enough for its owner to know it again: "Firefox on Linux". */
  readonly browser?: string;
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

  /** The account whose password this is. `admit` then signs it in. */
  async check(login: string, password: string, address: string): Promise<Account | Refusal> {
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
    return account;
  }

  /** Gives a new token. Only `admit.ts` calls this, so that nothing gets round a second factor. */
  async begin(account: Account, userAgent = ""): Promise<string> {
    const token = randomHex(32);
    const expires = new Date(Date.now() + SIGN_IN_MS).toISOString();
    const value: SignInRecord = {
      account: account.id,
      epoch: account.epoch,
      expires,
      browser: browserOf(userAgent),
    };
    await this.#desk.vault.records.put({ shelf: SIGN_INS, key: sha256Of(token), value, owner: account.id });
    return token;
  }

  signOut(token: string): Promise<void> {
    return this.end([sha256Of(token)]);
  }

  /** By the hashes of their tokens. */
  async end(ids: readonly string[]): Promise<void> {
    await this.#desk.vault.records.remove(SIGN_INS, ids);
    this.forget();
  }

  /** After a revocation here, it holds here at once. */
  forget(): void {
    this.#remembered.clear();
  }

  /** Nothing, too, for a sign-in whose account must first turn on a second factor. API keys are not asked for one. */
  async callerOf(token: string): Promise<SignedInCaller | undefined> {
    const caller = await this.holderOf(token);
    return caller && !caller.key && lacksSecondFactor(this.#desk.replica.site, caller.account)
      ? undefined
      : caller;
  }

  async holderOf(token: string): Promise<SignedInCaller | undefined> {
    const pass = await this.#passOf(token);
    if (!pass || (pass.expires && Date.parse(pass.expires) < Date.now())) return undefined;
    const { replica, writer } = this.#desk;
    // The pass may have been given by a process that is a moment ahead of this one.
    if ((replica.site.accounts.get(pass.account)?.epoch ?? -1) < (pass.epoch ?? 0)) await writer.refresh();
    const account = replica.site.accounts.get(pass.account);
    const isValid = account?.status === "active" && (pass.epoch ?? account.epoch) === account.epoch;
    if (!isValid) return undefined;
    return token.startsWith(API_KEY_PREFIX)
      ? this.#holderOfKey(pass as KeyRecord)
      : { account: pass.account };
  }

  async #holderOfKey(key: KeyRecord): Promise<SignedInCaller | undefined> {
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

const BROWSERS = { Edge: /Edg\w*\//, Firefox: /Firefox|FxiOS/, Chrome: /Chrome|CriOS/, Safari: /Safari/ };
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  Linux: /Linux/,
};

function browserOf(userAgent: string): string | undefined {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (known) => Object.entries(known).find(([, sign]) => sign.test(userAgent))?.[0],
  );
  return browser && system ? `${browser} on ${system}` : browser;
}

import { parse } from "cookie";
import type { Request, Response } from "express";
import { randomHex, sha256Of } from "../../commands/content.ts";
import type { Records } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { cookieOptions } from "./credentials.ts";

const SHELF = "pending-steps";
const LASTS_MS = 10 * 60_000;

/** What a browser has proved so far, half way through signing in. A cookie names it, and it lasts ten minutes. */
export class PendingStep<Value> {
  readonly #cookie: string;

  constructor(name: string) {
    this.#cookie = `sysop_${name}`;
  }

  async begin(records: Records, response: Response, value: Value, owner?: AccountId): Promise<void> {
    const secret = randomHex(32);
    const expires = new Date(Date.now() + LASTS_MS).toISOString();
    await records.put({ shelf: SHELF, key: this.#keyOf(secret), value: { value, expires }, owner });
    response.cookie(this.#cookie, secret, { ...cookieOptions(response.req), maxAge: LASTS_MS });
  }

  async of(records: Records, request: Request): Promise<Value | undefined> {
    const found = await records.get<{ value: Value; expires: string }>(SHELF, this.#keyIn(request));
    return found && Date.parse(found.expires) > Date.now() ? found.value : undefined;
  }

  async end(records: Records, response: Response): Promise<void> {
    await records.remove(SHELF, [this.#keyIn(response.req)]);
    response.clearCookie(this.#cookie, cookieOptions(response.req));
  }

  #keyIn({ headers }: Request): string {
    return this.#keyOf(parse(headers.cookie ?? "")[this.#cookie] ?? "");
  }

  #keyOf(secret: string): string {
    return sha256Of(`${this.#cookie} ${secret}`);
  }
}

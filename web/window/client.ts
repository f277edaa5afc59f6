import { Subject } from "rxjs";
import type { ChangeOptions, Client } from "../../client/index.ts";
import { createStore } from "../kit/index.ts";
import { askAboutGains, mayWiden } from "../security/ask-about-gains.tsx";
import type { Gains } from "../security/gains.tsx";
import { PastClient } from "./past-client.ts";

export type Outcome = Awaited<ReturnType<Client["change"]>>;

export interface WindowChangeOptions extends ChangeOptions {
  /** The gains that a dialog has shown already. */
  readonly seen?: Gains;
}

/** All that the window sends comes through here, also what an editor's view sends. */
class WindowClient extends PastClient {
  readonly changes = new Subject<Outcome>();

  /** Asks before a change lets anybody in, and rejects with an `AbortError` if the answer is no. */
  override async change(
    commands: Parameters<Client["change"]>[0],
    { seen, ...options }: WindowChangeOptions = {},
  ): Promise<Outcome> {
    if (options.dryRun) return super.change(commands, options);
    if ([commands].flat().some(mayWiden)) {
      await askAboutGains(await super.change(commands, { reason: options.reason, dryRun: true }), seen);
    }
    const outcome = await super.change(commands, options);
    if (outcome.change ?? outcome.job) this.changes.next(outcome);
    return outcome;
  }
}

/** Whom the window takes to be signed in. The server refuses its requests once that is no longer so. */
export const expectedAccount = createStore<string | undefined>(undefined);
export const signInEnded = new Subject<void>();

export const client = new WindowClient({
  async fetch(address, init) {
    const account = expectedAccount.get();
    const response = await fetch(address, {
      ...init,
      headers: { ...init?.headers, ...(account && { "Sysop-Account": account }) },
    });
    const isOver =
      response.status === 401 &&
      account &&
      account === expectedAccount.get() &&
      !String(address).endsWith("/login");
    if (isOver) signInEnded.next();
    return response;
  },
});

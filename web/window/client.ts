import { Subject } from "rxjs";
import type { ChangeOptions, Client } from "../../client/index.ts";
import { askForDraft } from "../drafts/ask-for-draft.tsx";
import { createStore, isRefusal, toast } from "../kit/index.ts";
import { askAboutGains, mayWiden } from "../security/ask-about-gains.tsx";
import type { Gains } from "../security/gains.tsx";
import { inOpenDraft, openDraft } from "./open-draft.ts";
import { PastClient } from "./past-client.ts";

export type Outcome = Awaited<ReturnType<Client["change"]>>;

export interface WindowChangeOptions extends ChangeOptions {
  /** The gains that a dialog has shown already. */
  readonly seen?: Gains;
}

/** Work on proposals and on cases takes effect at once, even while a draft is open. */
const NEVER_DRAFTED =
  /^(Propose|\w+Proposal|CancelSchedule|\w+Case|DecideAppeal|RemovePost(sBy)?|Suspend|LiftSuspension)$/;

/** All that the window sends comes through here, also what an editor's view sends. */
class WindowClient extends PastClient {
  readonly changes = new Subject<Outcome>();

  /** Asks before a change lets anybody in, and rejects with an `AbortError` if the answer is no. */
  override async change(
    commands: Parameters<Client["change"]>[0],
    { seen, ...options }: WindowChangeOptions = {},
  ): Promise<Outcome> {
    const all = [commands].flat();
    const isOfProposals = all.some(({ type }) => NEVER_DRAFTED.test(type));
    const proposal = isOfProposals ? undefined : openDraft.get();
    if (options.dryRun) return super.change(commands, options);
    if (proposal !== undefined) {
      // Nothing has changed on the site, so there is nothing to offer an undo of.
      const outcome = { ...(await super.change(commands, { ...options, proposal })), change: null };
      this.changes.next(outcome);
      return outcome;
    }
    try {
      if (all.some(mayWiden))
        await askAboutGains(await super.change(commands, { reason: options.reason, dryRun: true }), seen);
      const outcome = await super.change(commands, options);
      if (outcome.change ?? outcome.job) this.changes.next(outcome);
      if (outcome.results.some((result) => "held" in result))
        toast({ text: "A host will look at this before others see it." });
      return outcome;
    } catch (error) {
      if (!isRefusal(error, "review-required") || isOfProposals) throw error;
      openDraft.set(
        await askForDraft(
          this,
          "Changes here need a review. Your edit, and those that follow, will go into a draft for another sysop to approve.",
        ),
      );
      return this.change(commands, options);
    }
  }

  override urlOf(...[path, query]: Parameters<Client["urlOf"]>): string {
    return inOpenDraft(super.urlOf(path, query));
  }
}

/** Whom the window takes to be signed in. The server refuses its requests once that is no longer so. */
export const expectedAccount = createStore<string | undefined>(undefined);
export const signInEnded = new Subject<void>();

export const client = new WindowClient({
  async fetch(address, init) {
    const account = expectedAccount.get();
    const response = await fetch(init?.method === "GET" ? inOpenDraft(String(address)) : address, {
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

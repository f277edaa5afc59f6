import { Subject } from "rxjs";
import { Client } from "../../api/client/index.ts";

export type Outcome = Awaited<ReturnType<Client["change"]>>;

/** Tells the window of every change that it makes, also those that an editor's view sends. */
class WindowClient extends Client {
  readonly changes = new Subject<Outcome>();

  override async change(...[commands, options]: Parameters<Client["change"]>): Promise<Outcome> {
    const outcome = await super.change(commands, options);
    if (!options?.dryRun && (outcome.change ?? outcome.job)) this.changes.next(outcome);
    return outcome;
  }
}

export const client = new WindowClient();

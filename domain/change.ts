import type { WithAccessSnapshots } from "./access-snapshot.ts";
import { type AccountId, COMMAND_LINE } from "./accounts.ts";
import type { SiteEvent } from "./events.ts";

export interface Publication {
  readonly proposal: string;
  readonly author: AccountId;
  readonly by: AccountId;
}

export interface DecidedEvent extends WithAccessSnapshots {
  readonly event: SiteEvent;
  /** If an undo made the event: the position of the one that it takes back. */
  readonly undoes?: number;
  /** If it was published from a proposal. Its actor is then the proposal's author. */
  readonly published?: Publication;
}

export interface Authorship {
  readonly at: string;
  readonly actor: AccountId;
  /** The id of the API key that the change was made with. */
  readonly key?: string;
}

/** What a command gives back: the `id` of what it made, if it made anything. */
export interface CommandResult {
  readonly id?: string | number;
}

/** What a retry under the same idempotency key needs. Key and fingerprint are salted hashes. */
export interface Receipt {
  readonly key: string;
  readonly fingerprint: string;
  readonly results: readonly CommandResult[];
}

/** An event as the log holds it. */
export interface LoggedEvent extends DecidedEvent, Authorship {
  /** The version of the stored form. */
  readonly v: number;
  readonly position: number;
  /** The change's id: the position of its first event. */
  readonly change: string;
  readonly index: number;
  readonly count: number;
  readonly via?: "cli";
  readonly reason?: string;
  readonly job?: string;
  /** On the first event of a change alone. */
  readonly receipt?: Receipt;
}

/** A place in the log, with the hash that vouches for everything up to it. */
export interface Anchor {
  readonly position: number;
  readonly hash: string;
}

export const BEGINNING: Anchor = { position: 0, hash: "" };

/** Who made a change. In a log of format 1, the command line's changes bear the first administrator's id. */
export function actorOf({ actor, via }: Pick<LoggedEvent, "actor" | "via">): AccountId {
  return via === "cli" ? COMMAND_LINE.account : actor;
}

export function endsChange(logged: LoggedEvent): boolean {
  return logged.index === logged.count - 1;
}

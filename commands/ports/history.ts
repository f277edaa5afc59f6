import type { AccountId, Caller } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { Refusal } from "../../domain/refusal.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";

/** One change, one job, or what one account did between two positions or ISO times. */
export type Selection =
  | { readonly change: string }
  | { readonly job: string }
  | { readonly actor: AccountId; readonly from: string; readonly to?: string };

export interface Later {
  readonly node?: NodeId;
  readonly under?: NodeId;
  readonly types?: readonly string[];
  /** The last position to look at. */
  readonly until?: number;
}

/**
 * The past, for the commands that bring it back. It is for their preparation only: the decision is
 * then made from the site's state, like any other.
 */
export interface History {
  /** Newest first, whoever may read them. It throws `Refused` for a period that makes no sense. */
  select(selection: Selection): AsyncIterable<LoggedEvent>;
  /** The events after a position that pass all the filters given, newest first. */
  later(after: number, filter: Later): AsyncIterable<LoggedEvent>;
  /** A node as it was, if its history is open to the caller. */
  nodeAt(caller: Caller, node: NodeId, moment: string): Promise<Node | Refusal>;
  /** An event in plain words, as far as the caller may know it. */
  sentence(caller: Caller, logged: LoggedEvent): Promise<string>;
  /** The messages that an account or a former member wrote, those in the trash or purged too. */
  messagesBy(writer: AccountId): Promise<NodeId[]>;
  /** Who said a line in a chat room, and the id of its words. */
  lineIn(
    room: NodeId,
    line: number,
  ): Promise<{ readonly author: AccountId; readonly text: string; readonly removed: boolean } | undefined>;
  /** The content that any event has given to these nodes. */
  contentOf(nodes: readonly NodeId[]): Promise<Set<string>>;
  /** The events that brought any of these pieces of content. */
  usesOf(contents: readonly string[]): AsyncIterable<LoggedEvent>;
}

import { hash } from "node:crypto";
import type { LoggedEvent } from "../../domain/change.ts";
import { evolveNode } from "../../domain/evolve.ts";
import { foldName } from "../../domain/tree/names.ts";
import { entryOf, type Node, type NodeId } from "../../domain/tree/node.ts";
import { isLoggedNodeEvent } from "../node-rows.ts";
import type { Query } from "../runner/view-store.ts";

/** One row an event, and never changed: the audit trail and the past are both read from these. */
export interface HistoryRow {
  /** The event's position. */
  readonly key: number;
  readonly logged: LoggedEvent;
  /** If the event made or changed a node: its entry number. */
  readonly entry?: number;
  /** The node just after the event. Left out where the event, a creation, says it all. */
  readonly node?: Node;
  /** If the event put the node in a place: the parent, and its order there with the position. */
  readonly placedIn?: NodeId;
  readonly placedAs?: string;
  /** The position of the event that put the node where it then stood. */
  readonly placedAt?: number;
  readonly words?: readonly string[];
}

/** The words by which events are found. */
export const TAG = {
  node: (id: NodeId): string => `n${entryOf(id)}`,
  under: (id: NodeId): string => `u${entryOf(id)}`,
  actor: (id: string): string => `a${id}`,
  type: (type: string): string => `t:${type.toLowerCase()}`,
  /** The event makes a message by this account or former member, or attributes some to them. */
  writer: (id: string): string => `w${id}`,
  job: (id: string): string => `j:${id}`,
  apiKey: (id: string): string => `p:${id}`,
  alias: (alias: string): string => `o:${Buffer.from(alias).toString("hex")}`,
  token: (id: number): string => `k${id}`,
  content: (id: string): string => `c:${id}`,
  /** A node gave up a name in a parent. A message, which has no name, goes by its id. */
  left: (parent: NodeId, name: string): string =>
    `l${entryOf(parent)}:${hash("sha256", foldName(name)).slice(0, 16)}`,
  /** The event brings content of any sort. */
  anyContent: "c",
  /** Anything but a member's post. */
  edit: "e",
  /** Its time is earlier than that of the event before it. */
  stepBack: "b",
};

/** Finds the row that holds a node as it was at a position. */
export function versionAt(id: NodeId, position?: number): Query {
  const below = position === undefined ? undefined : position + 1;
  return { where: { entry: entryOf(id) }, below, descending: true, limit: 1 };
}

export function nodeIn(row: HistoryRow | undefined): Node | undefined {
  if (!row || !isLoggedNodeEvent(row.logged)) return undefined;
  return row.node ?? evolveNode(undefined, row.logged.event, row.logged);
}

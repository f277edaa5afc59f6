import type { AccountId, TokenId } from "../accounts.ts";
import type { JsonObject } from "../json.ts";
import type { Level } from "../rights/levels.ts";

/** `<appId>-<dataSet>-<entry>`. The entry alone is unique in a site, and never used twice. */
export type NodeId = string;

export const ROOT: NodeId = "3-1-1";
export const FIRST_THIRD_PARTY_APP = 256;

/** Points into the vault. The hash is salted, so it proves the content and gives none of it away. */
export interface ContentRef {
  readonly id: string;
  readonly hash: string;
}

/** A node's content by slot: `body` for a text or a file, `subject`, or an editor's own. */
export type Contents = Readonly<Record<string, ContentRef>>;

/** The level needed to read each property that not every viewer may read. */
export type ReadLevels = Readonly<Record<string, Level>>;

/**
 * How a node opts out of unique names. `repeatable`: exact names that siblings may share.
 * `subject`: no name in the log at all; it is the content in the slot `subject`.
 */
export type Naming = "repeatable" | "subject";

export interface Lock {
  readonly holder: AccountId;
  readonly deep: boolean;
  /** When it was taken. Locks from before this was noted go without. */
  readonly since?: string;
  readonly until: string;
}

export interface Node {
  readonly id: NodeId;
  readonly kind: string;
  readonly name: string;
  readonly parent: NodeId | null;
  /** Siblings sort by this key, so placing a node never touches another. */
  readonly order: string;
  /** The node's own mark. It is alive only if all its ancestors are `live` too. */
  readonly status: "live" | "deleted" | "purged";
  readonly properties: JsonObject;
  readonly version: number;
  readonly createdAt: string;
  readonly createdBy: AccountId;
  readonly updatedAt: string;
  readonly updatedBy: AccountId;
  readonly levels?: ReadLevels;
  readonly content?: Contents;
  readonly naming?: Naming;
  readonly target?: NodeId;
  readonly copyOf?: NodeId;
  readonly token?: TokenId;
  readonly private?: true;
  readonly lock?: Lock;
  /** For an imported message: the former member, or the account, that wrote it. */
  readonly writtenBy?: AccountId;
  /** For an imported message: a keyed hash of its Message-ID. */
  readonly origin?: string;
  /** For a post: the last change to its words or files. Pinning or moving it is none. */
  readonly edited?: { readonly at: string; readonly by: AccountId };
  /** It went to the trash because its creation was undone, so an import may make it again. */
  readonly undone?: true;
  /** It went to the trash with its whole thread, for which this message stands there. */
  readonly deletedWith?: NodeId;
  /** The private area that still guards it, if it was in the trash when its folder left. No view has this. */
  readonly leftIn?: NodeId;
}

export function nodeId(appId: number, dataSet: number, entry: number): NodeId {
  return `${appId}-${dataSet}-${entry}`;
}

export function isNodeId(text: string): boolean {
  return /^\d{1,10}-\d{1,10}-\d{1,15}$/.test(text);
}

/** The value, if it is an id just as `nodeId` writes one. */
export function asNodeId(value: unknown): NodeId | undefined {
  return typeof value === "string" && /^[1-9]\d{0,9}-(0|[1-9]\d{0,9})-[1-9]\d{0,14}$/.test(value)
    ? value
    : undefined;
}

export function appIdOf(id: NodeId): number {
  return Number.parseInt(id, 10);
}

export function dataSetOf(id: NodeId): number {
  return Number.parseInt(id.slice(id.indexOf("-") + 1), 10);
}

export function entryOf(id: NodeId): number {
  // By hand: every view asks this of every event, and cutting the digits off shows in a profile.
  let entry = 0;
  for (let index = 0; index < id.length; index += 1) {
    const digit = id.charCodeAt(index) - 48;
    entry = digit < 0 ? 0 : entry * 10 + digit;
  }
  return entry;
}

export function byOrder(a: Pick<Node, "order">, b: Pick<Node, "order">): number {
  return a.order < b.order ? -1 : Number(a.order > b.order);
}

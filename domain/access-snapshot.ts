import type { TokenId } from "./accounts.ts";
import type { NodeId } from "./tree/node.ts";

/** Where a node stood at one moment, and which tokens guarded it there. */
export interface AccessSnapshot {
  /** Nearest first. */
  readonly ancestors: readonly NodeId[];
  /** The tokens from the node up to the nearest private mark. All their grants count. */
  readonly tokens: readonly TokenId[];
  /** The tokens above that mark, of which only the grants of `manager` and `super` count. */
  readonly managerTokens: readonly TokenId[];
}

/** The same under the names that the log has for it, which can never change. */
export interface StoredAccessSnapshot {
  readonly trail: readonly NodeId[];
  readonly near: readonly TokenId[];
  readonly far: readonly TokenId[];
}

export interface WithAccessSnapshots {
  /** Read it with `accessAfter`. */
  readonly stamp?: StoredAccessSnapshot;
  /** Read it with `accessBefore`. */
  readonly before?: StoredAccessSnapshot;
}

/** Of the event's node, once the event had taken effect. */
export function accessAfter({ stamp }: WithAccessSnapshots): AccessSnapshot | undefined {
  return stamp && fromStored(stamp);
}

/** Only an event that changes who has access to its node, such as a move, has one. */
export function accessBefore({ before }: WithAccessSnapshots): AccessSnapshot | undefined {
  return before && fromStored(before);
}

/** Whether the event's node lay under this one, either before the event or after it. */
export function happenedUnder({ stamp, before }: WithAccessSnapshots, ancestor: NodeId): boolean {
  return stamp?.trail.includes(ancestor) === true || before?.trail.includes(ancestor) === true;
}

export function toStored({ ancestors, tokens, managerTokens }: AccessSnapshot): StoredAccessSnapshot {
  return { trail: ancestors, near: tokens, far: managerTokens };
}

function fromStored({ trail, near, far }: StoredAccessSnapshot): AccessSnapshot {
  return { ancestors: trail, tokens: near, managerTokens: far };
}

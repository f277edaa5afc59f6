import type { Command, GrantResource, Level, NodeResource } from "../../client/index.ts";
import { isNamedBySubject } from "../nodes/kinds.ts";
import { principalOf } from "./principals.tsx";
import { BUILT_IN } from "./who.tsx";

// The commands behind "Make public" and "Make private".

/** A node's own token. Without one, it has no grants. */
export interface OwnToken {
  readonly grants: readonly GrantResource[];
  /** Whether other nodes carry it too. */
  readonly isShared: boolean;
}

export function toMakePublic(node: NodeResource, { grants, isShared }: OwnToken): Command[] {
  const lift = { type: "SetToken", node: node.id, token: node.token, private: false } as const;
  if (grants.some(opensToGuests)) return [lift];
  return [
    ...(isShared ? toSplitOff(node, grants) : []),
    { type: "Delegate", node: node.id, group: "everyone", level: "observer", private: false },
  ];
}

/** A private mark cuts off what comes from above, so what the node itself gives to all must go too. */
export function toMakePrivate(node: NodeResource, { grants, isShared }: OwnToken): Command[] {
  const wide = grants.filter(isForAll);
  const mark = { type: "SetToken", node: node.id, token: node.token, private: true } as const;
  if (isShared && wide.length > 0) {
    const named = grants.filter((grant) => !isForAll(grant));
    return [mark, ...toSplitOff(node, named)];
  }
  return [
    mark,
    ...wide.map((grant) => ({ type: "Revoke", token: grant.token, ...principalOf(grant) }) as const),
  ];
}

/** The bits above the levels belong to editors, and stay as they are. */
export function regrant(grant: GrantResource, token: number | string, level: Level): Command {
  return { type: "Grant", token, ...principalOf(grant), level, bits: grant.mask & 0xff80 };
}

export function opensToGuests({ group, level }: GrantResource): boolean {
  return group === "everyone" && level !== "viewer";
}

export function isForAll({ group }: GrantResource): boolean {
  return group !== undefined && Object.hasOwn(BUILT_IN, group);
}

/** A change to a shared token would reach its other nodes, so this node gets a new one, with these grants. */
function toSplitOff(node: NodeResource, grants: readonly GrantResource[]): Command[] {
  // A subject is its author's words, and must stay out of the log.
  const name = (!isNamedBySubject(node) && node.name) || node.id;
  return [
    { type: "CreateToken", ref: "own", name },
    ...grants.map((grant) => regrant(grant, "$own", grant.level)),
    { type: "SetToken", node: node.id, token: "$own" },
  ];
}

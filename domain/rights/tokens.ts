import type { Token, TokenId } from "../accounts.ts";
import type { Site } from "../site.ts";
import type { Node } from "../tree/node.ts";
import { nodesOf } from "../tree/walk.ts";
import { type AccessContext, holds, isAdministrator, isPlaceholder } from "./access.ts";

/** Part of the fold: notes the nodes that a token has left, and whether it took its name from its first. */
export function noteCarrier(site: Site, node: Node, old: Node | undefined): void {
  if (old?.token && (old.token !== node.token || node.status === "purged")) {
    site.formerCarriers.set(old.token, node.id, true);
  }
  const token = node.token ? site.tokens.get(node.token) : undefined;
  if (!token || token.isNamedAfterNode !== undefined) return;
  site.tokens.set(token.id, { ...token, isNamedAfterNode: token.name === (node.name || node.id) });
}

/** A token guards the past of every node that it was on, so its maker must still manage them all. */
export function isKeeperOf(asker: AccessContext, { id, maker }: Token): boolean {
  if (maker !== asker.caller.account) return false;
  const { site } = asker;
  const nodes = nodesOf(site, [...site.carriers.in(id).keys(), ...site.formerCarriers.in(id).keys()]);
  return nodes.every((node) => holds(asker, "manager", node));
}

/**
 * A name that a token took from a node is part of that node's past. Only its maker and administrators,
 * who may read how the token was made, are told it. Others get the present name of a node that carries it.
 */
export function tokenNameFor(asker: AccessContext, id: TokenId, carriers: readonly Node[]): string {
  const token = asker.site.tokens.get(id);
  const shown = carriers.find((node) => holds(asker, "viewer", node) && !isPlaceholder(asker, node));
  if (!token || (carriers.length > 0 && !shown)) return `Token ${id}`;
  if (!token.isNamedAfterNode || token.maker === asker.caller.account || isAdministrator(asker)) {
    return token.name;
  }
  return shown?.name || `Token ${id}`;
}

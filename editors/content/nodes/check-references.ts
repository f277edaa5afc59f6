import type { Context } from "../../../commands/decision.ts";
import { excerpt, type Refusal, refuse } from "../../../domain/refusal.ts";
import { holds } from "../../../domain/rights/access.ts";
import type { Site } from "../../../domain/site.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { isAlive, isWithin } from "../../../domain/tree/walk.ts";
import { mayHoldContent, UUID, uuidOf } from "../model/properties.ts";
import { holdersOf, nodeWithUuid, pinnedUuids, referencesFrom, referrersOf } from "../model/references.ts";

/** Up to this many nodes, looking at a subtree is cheaper than looking at every reference. */
const SMALL_SUBTREE = 500;

/** For a sentence. A refusal may reveal that something hidden exists, never what. */
export function called(context: Context, node: Node): string {
  return holds(context, "observer", node)
    ? (pathOf(context, node) ?? node.name)
    : "a node that you cannot open";
}

/** The folders and content nodes that go to the trash, or come back, with `top`. In no order. */
export function* carriedWith(site: Site, top: Node): Generator<Node> {
  yield top;
  for (const [, id] of site.children.in(top.id).entries()) {
    const child = site.nodes.get(id);
    if (child?.status === "live" && mayHoldContent(child)) yield* carriedWith(site, child);
  }
}

export function checkUuidFree(context: Context, node: Node): Refusal | undefined {
  const uuid = uuidOf(node.properties);
  const holders = uuid === undefined ? [] : holdersOf(context.site, uuid);
  const other = holders.find((holder) => holder.id !== node.id && isAlive(context.site, holder));
  if (!other) return undefined;
  return refuse("uuid-taken", `The UUID ${excerpt(uuid ?? "")} belongs to ${called(context, other)}.`, {
    field: `properties.${UUID}`,
  });
}

/** That no live node is left with a strong reference to a UUID which a node has just given up. */
export function checkUnreferenced(context: Context, uuid: string): Refusal | undefined {
  if (nodeWithUuid(context.site, uuid)) return undefined;
  for (const { node, strong } of referrersOf(context.site, uuid)) {
    if (!strong) continue;
    const detail = `A strong reference from ${called(context, node)} leads here. Remove it or make it weak first.`;
    return refuse("referenced", detail);
  }
  return undefined;
}

/** For a node that has just gone to the trash, with all under it. */
export function checkDeleted(context: Context, top: Node): Refusal | undefined {
  if (!mayHoldContent(top) || pinnedUuids(context.site).next().done) return undefined;
  for (const uuid of uuidsWithin(context.site, top)) {
    const refusal = checkUnreferenced(context, uuid);
    if (refusal) return refusal;
  }
  return undefined;
}

/** At least those that are strongly referred to. A large subtree is never walked. */
function uuidsWithin(site: Site, top: Node): string[] {
  const nodes: Node[] = [];
  for (const node of carriedWith(site, top)) {
    if (nodes.push(node) <= SMALL_SUBTREE) continue;
    return [...pinnedUuids(site)].filter((uuid) =>
      holdersOf(site, uuid).some((holder) => isWithin(site, holder, top.id)),
    );
  }
  return nodes.flatMap((node) => uuidOf(node.properties) ?? []);
}

/** For a node that is back from the trash: what it refers to must not still be in there. */
export function checkTargetsAlive(context: Context, node: Node): Refusal | undefined {
  const { site } = context;
  const lost = referencesFrom(node).find(
    ({ uuid, strong }) => strong && holdersOf(site, uuid).length > 0 && !nodeWithUuid(site, uuid),
  );
  if (!lost) return undefined;
  const what = `${called(context, node)} has a strong reference, ${excerpt(lost.property)},`;
  return refuse("target-deleted", `${what} to a node in the trash. Restore that first, or both at once.`);
}

import type { Site } from "../../../domain/site.ts";
import type { Node, NodeId } from "../../../domain/tree/node.ts";
import { isAlive, nodesOf } from "../../../domain/tree/walk.ts";
import { propertiesOf, uuidOf } from "./properties.ts";
import { isReference } from "./values.ts";

// Who has which UUID and who refers to it, kept in `site.facts`. Nodes in the trash stay in here, so
// that a delete costs nothing; whether one is alive is asked when it matters.

/** A node's id to its `Ties` as they were last filed. */
const TIES = "content:ties";
/** A UUID to the ids of the nodes that have it, of which one at most is alive. */
const HOLDERS = "content:holders";
/** A UUID to the number of nodes with a strong reference to it. */
const PINNED = "content:pinned";
/** A referring node's id to whether it refers strongly. */
const referrersShelf = (uuid: string): string => `content:referrers:${uuid}`;

type Ties = { readonly uuid: string | null; readonly targets: readonly (readonly [string, boolean])[] };

export type Reference = {
  readonly property: string;
  readonly uuid: string;
  readonly strong: boolean;
};

export function referencesFrom(node: Pick<Node, "properties">): Reference[] {
  return propertiesOf(node.properties)
    .filter(([, { type }]) => isReference(type))
    .flatMap(([property, { type, values }]) =>
      values.map((uuid) => ({ property, uuid, strong: type === "Reference" })),
    );
}

/** Alive or in the trash. */
export function holdersOf(site: Site, uuid: string): Node[] {
  return nodesOf(site, holderIds(site, uuid));
}

export function nodeWithUuid(site: Site, uuid: string): Node | undefined {
  return holdersOf(site, uuid).find((node) => isAlive(site, node));
}

/** The live nodes that refer to a UUID. */
export function* referrersOf(site: Site, uuid: string): Generator<{ node: Node; strong: boolean }> {
  for (const [id, strong] of site.facts.in(referrersShelf(uuid)).entries()) {
    const node = site.nodes.get(id);
    if (node && isAlive(site, node)) yield { node, strong: strong === true };
  }
}

/** Every UUID that has a strong reference to it, be that from the trash. */
export function* pinnedUuids(site: Site): Generator<string> {
  for (const [uuid] of site.facts.in(PINNED).entries()) yield uuid;
}

/** Brings the shelves in step with a node's properties. */
export function indexReferences(site: Site, node: Node): void {
  const old = site.facts.in(TIES).get(node.id) as Ties | undefined;
  if (old) file(site, node.id, old, false);
  const targets = new Map<string, boolean>();
  for (const { uuid, strong } of referencesFrom(node)) targets.set(uuid, targets.get(uuid) || strong);
  const ties = { uuid: uuidOf(node.properties) ?? null, targets: [...targets] };
  if (ties.uuid !== null || targets.size > 0) file(site, node.id, ties, true);
}

function file(site: Site, id: NodeId, ties: Ties, present: boolean): void {
  const { facts } = site;
  facts.set(TIES, id, present ? ties : undefined);
  if (ties.uuid !== null) {
    const others = holderIds(site, ties.uuid).filter((other) => other !== id);
    const ids = present ? [...others, id] : others;
    facts.set(HOLDERS, ties.uuid, ids.length > 0 ? ids : undefined);
  }
  for (const [uuid, strong] of ties.targets) {
    facts.set(referrersShelf(uuid), id, present ? strong : undefined);
    if (!strong) continue;
    const count = Number(facts.in(PINNED).get(uuid) ?? 0) + (present ? 1 : -1);
    facts.set(PINNED, uuid, count || undefined);
  }
}

function holderIds(site: Site, uuid: string): readonly NodeId[] {
  return (site.facts.in(HOLDERS).get(uuid) as NodeId[] | undefined) ?? [];
}

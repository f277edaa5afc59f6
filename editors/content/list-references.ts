import { type AccessContext, holds } from "../../domain/rights/access.ts";
import { pathOf } from "../../domain/tree/locate.ts";
import { entryOf, type Node } from "../../domain/tree/node.ts";
import { uuidOf } from "./model/properties.ts";
import { nodeWithUuid, type Reference, referencesFrom, referrersOf } from "./model/references.ts";

const MOST_LISTED = 1000;

type End = { readonly id: string; readonly name: string; readonly path: string | null };

/** `node` is the other end: `null` for a target that is gone or hidden. */
export type ListedReference = Reference & { readonly node: End | null };

export type References = {
  readonly incoming: readonly ListedReference[];
  /** Whether more nodes refer to it than are listed. */
  readonly more: boolean;
  readonly outgoing: readonly ListedReference[];
};

/** What refers to a node and what it refers to, among the nodes that the caller may open. */
export function listReferences(asker: AccessContext, node: Node): References {
  const mayOpen = (other: Node | undefined): other is Node => holds(asker, "observer", other);
  const endAt = (other: Node | undefined): End | null =>
    mayOpen(other) ? { id: other.id, name: other.name, path: pathOf(asker, other) } : null;

  const uuid = uuidOf(node.properties);
  const sources = Array.from(uuid ? referrersOf(asker.site, uuid) : [], (referrer) => referrer.node)
    .filter(mayOpen)
    .sort((a, b) => entryOf(a.id) - entryOf(b.id));
  const incoming = sources.slice(0, MOST_LISTED).flatMap((source) => {
    const here = referencesFrom(source).filter((reference) => reference.uuid === uuid);
    const once = new Map(here.map((reference) => [reference.property, reference]));
    return [...once.values()].map((reference) => ({ ...reference, node: endAt(source) }));
  });
  const outgoing = referencesFrom(node).map((reference) => ({
    ...reference,
    node: endAt(nodeWithUuid(asker.site, reference.uuid)),
  }));
  return { incoming, more: sources.length > MOST_LISTED, outgoing };
}

import { randomUUID } from "node:crypto";
import { excerpt, Refused, refuse } from "../../../domain/refusal.ts";
import { type AccessContext, holds } from "../../../domain/rights/access.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { childrenOf } from "../../../domain/tree/walk.ts";
import { CONTENT_KIND, uuidOf } from "../../../editors/content/model/properties.ts";
import { nodeWithUuid } from "../../../editors/content/model/references.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { append } from "../../append.ts";
import type { ImportTask } from "../../importer.ts";
import type { Outline, OutlineNode } from "./outline.ts";

export const COLLISION_CHOICES = ["refuse", "new", "replace"] as const;

/** Which nodes of a file are here already. That is what lets an import run again without duplicates. */
export interface Matches {
  /** By a node's place in the outline. */
  readonly existing: readonly (Node | undefined)[];
  /** The UUIDs of the file that are to change, and to what. */
  readonly renamed: ReadonlyMap<string, string>;
}

/** The unclaimed children of one node, by name, the last of each name first. */
type Siblings = Map<string, Node[]>;

/** A node is here already if its UUID is at its place, or, where no UUID decides, its name. */
export async function matchNodes(task: ImportTask, outline: Outline): Promise<Matches> {
  const { reading, into } = task;
  const choice = task.options.uuids ?? "refuse";
  const existing: (Node | undefined)[] = [];
  const renamed = new Map<string, string>();
  const ancestors: { node?: Node; siblings?: Siblings }[] = [{ node: into.node }];

  for (const wanted of outline.nodes) {
    await yieldIfBusy();
    const { name, depth, uuid } = wanted;
    const parent = ancestors[depth] ?? {};
    const holder = uuid === undefined ? undefined : nodeWithUuid(reading.site, uuid);
    const mayOpen = holds(reading, "observer", holder);
    const isInPlace = mayOpen && holder?.parent === parent.node?.id;
    if (holder && !isInPlace && choice !== "new" && !(choice === "replace" && mayOpen)) {
      throw collision(reading, wanted, holder);
    }

    let match = isInPlace || choice === "replace" ? holder : undefined;
    if (!match && parent.node) {
      parent.siblings ??= unspokenFor(reading, parent.node, outline);
      const namesakes = parent.siblings.get(name) ?? [];
      // One with a UUID of its own is another node, unless an earlier run gave it that in place of the file's.
      const index = namesakes.findLastIndex((node) => !uuid || holder || !uuidOf(node.properties));
      [match] = index < 0 ? [] : namesakes.splice(index, 1);
    }
    if (uuid && holder && match !== holder) {
      renamed.set(uuid, (match && uuidOf(match.properties)) ?? randomUUID());
    }
    existing.push(match);
    ancestors.length = depth + 1;
    ancestors.push({ node: match });
  }
  return { existing, renamed };
}

/** The children that no UUID in the file stands for. */
function unspokenFor(asker: AccessContext, parent: Node, { uuids }: Outline): Siblings {
  const siblings: Siblings = new Map();
  for (const node of openChildren(asker, parent).reverse()) {
    if (!uuids.has(uuidOf(node.properties) ?? "")) append(siblings, node.name, node);
  }
  return siblings;
}

export function openChildren(asker: AccessContext, parent: Node): Node[] {
  return childrenOf(asker.site, parent.id).filter(
    (node) => node.kind === CONTENT_KIND && node.status === "live" && holds(asker, "observer", node),
  );
}

function collision(asker: AccessContext, { uuid = "", line }: OutlineNode, holder: Node): Refused {
  const path = holds(asker, "observer", holder) ? pathOf(asker, holder) : null;
  const advice = `Set the option "uuids" to new${path ? " or replace" : ""}.`;
  const detail = `At line ${line}: The UUID ${excerpt(uuid)} belongs to ${path ?? "another node"} already. ${advice}`;
  return new Refused(refuse("uuid-taken", detail, { line }));
}

import { isRefusal } from "../../domain/refusal.ts";
import { type AccessContext, isPlaceholder } from "../../domain/rights/access.ts";
import { mayBeCopied } from "../../domain/tree/capabilities.ts";
import { foldName } from "../../domain/tree/names.ts";
import { byOrder, type Node, type NodeId } from "../../domain/tree/node.ts";
import { branchesOf, isWithin, subtree } from "../../domain/tree/walk.ts";
import type { Command, JobStep } from "../decision.ts";
import { findOpened, findSubject } from "../find.ts";

interface Wanted extends Command {
  readonly node: string;
  readonly parent: string;
  readonly name?: string;
  readonly before?: string;
}

/** What a copy takes along: parents before children, and links last, after all that they may lead to. */
export function copiedWith(asker: AccessContext, top: Node): Node[] {
  const goesAlong = (node: Node): boolean =>
    node.status === "live" && mayBeCopied(node) && !isPlaceholder(asker, node);
  const all = [...subtree(asker.site, top, goesAlong, branchesOf)];
  return [...all.filter((node) => !node.target), ...all.filter((node) => node.target)];
}

/** A huge copy, node by node. What an earlier run has copied is passed over, so it can be run again. */
export function* copyInSteps(asker: AccessContext, command: Wanted): Generator<JobStep> {
  const top = findSubject(asker, command);
  const destination = findOpened(asker, command.parent);
  if (isRefusal(top) || isRefusal(destination)) return yield { command };

  const name = foldName(command.name ?? top.name);
  const begun = branchesOf(asker.site, destination.id).findLast(
    (child) => child.status === "live" && child.copyOf === top.id && foldName(child.name) === name,
  );
  const copies = copiesSoFar(asker, top, begun);
  const done = new Set(copies.values());
  const sources = copiedWith(asker, top).filter(({ id }) => !done.has(id));
  const nextOf = nextSiblings(sources);

  for (const source of sources) {
    if (copies.has(source.id)) continue;
    const place =
      source === top
        ? { parent: destination.id, name: command.name, before: command.before }
        : { parent: copies.get(source.parent ?? ""), before: copies.get(nextOf.get(source.id) ?? "") };
    const target = copies.get(source.target ?? "");
    yield { command: { type: "CopyNode", node: source.id, ref: source.id, shallow: true, target, ...place } };
    copies.set(source.id, `$${source.id}`);
  }
}

/** If `existing` is a copy of `top` that an earlier run began: the id of each source node, to the id of its copy. */
function copiesSoFar({ site }: AccessContext, top: Node, existing: Node | undefined): Map<NodeId, string> {
  if (!existing || isWithin(site, top, existing.id)) return new Map();
  const nodes = [...subtree(site, existing, (node) => node.status === "live", branchesOf)];
  return new Map(nodes.flatMap(({ id, copyOf }) => (copyOf ? [[copyOf, id] as const] : [])));
}

/** For each link, the first later sibling that is no link: its copy goes just before that one's. */
function nextSiblings(sources: readonly Node[]): Map<NodeId, NodeId> {
  const nextOf = new Map<NodeId, NodeId>();
  const following = new Map<NodeId | null, NodeId>();
  for (const node of sources.toSorted((a, b) => byOrder(b, a))) {
    const next = following.get(node.parent);
    if (!node.target) following.set(node.parent, node.id);
    else if (next) nextOf.set(node.id, next);
  }
  return nextOf;
}

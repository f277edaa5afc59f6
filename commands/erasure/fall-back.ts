import { type AccessSnapshot, accessAfter } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { isNodeEvent, type NodeEvent } from "../../domain/events.ts";
import { sameJson } from "../../domain/json.ts";
import type { Ownership } from "../../domain/people/whose-words.ts";
import { accessSnapshotOf } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import type { ContentRef, NodeId } from "../../domain/tree/node.ts";
import { type ContentSources, stillInVault, trace } from "./belongings.ts";

// When the version that a page or a file shows is erased, the node goes back to its latest version by somebody else.

const AT_ONCE = 500;

interface Version extends Ownership {
  readonly body: ContentRef;
  readonly access: AccessSnapshot | undefined;
}

export interface BodyHistory {
  readonly node: NodeId;
  /** Those that are still in the vault, oldest first. */
  readonly versions: readonly Version[];
}

export async function bodyHistoriesOf(
  archive: ContentSources,
  nodes: readonly NodeId[],
): Promise<BodyHistory[]> {
  const histories: BodyHistory[] = [];
  for (let start = 0; start < nodes.length; start += AT_ONCE) {
    const versions = new Map(nodes.slice(start, start + AT_ONCE).map((id) => [id, [] as Version[]]));
    const ids = await archive.history.contentOf([...versions.keys()]);
    const traced = await trace(archive, await stillInVault(archive.vault, [...ids]));
    const uses = traced.flatMap((content) => content.uses.map((logged) => ({ content, logged })));
    for (const { content, logged } of uses.sort((a, b) => a.logged.position - b.logged.position)) {
      const { id, owner, isContribution } = content;
      const set = bodySetBy(logged);
      if (set?.body?.id !== id) continue;
      versions.get(set.node)?.push({ body: set.body, access: accessAfter(logged), owner, isContribution });
    }
    for (const [node, all] of versions) if (all.length > 1) histories.push({ node, versions: all });
  }
  return histories;
}

function bodySetBy({ event }: LoggedEvent): { node: NodeId; body?: ContentRef | null } | undefined {
  if (!isNodeEvent(event)) return undefined;
  if (event.type === "NodeCreated") return { node: event.node, body: event.content?.body };
  return event.type === "ContentSet" && event.slot === "body"
    ? { node: event.node, body: event.to }
    : undefined;
}

/** No event if the node's body stays, or if no other version is fit to be shown. */
export function fallBack(
  site: Site,
  { node: id, versions }: BodyHistory,
  goes: (content: Ownership) => boolean,
): NodeEvent[] {
  const node = site.nodes.get(id);
  const shown = versions.find(({ body }) => body.id === node?.content?.body?.id);
  if (!node || !shown || !goes(shown)) return [];
  const now = accessSnapshotOf(site, node);
  const earlier = versions.findLast((version) => !goes(version) && !wasMoreHidden(version.access, now));
  return earlier
    ? [{ type: "ContentSet", node: id, slot: "body", from: shown.body, to: earlier.body, fallback: true }]
    : [];
}

/** What was written in a private area must not come to light because the node has left it since. */
function wasMoreHidden(then: AccessSnapshot | undefined, now: AccessSnapshot): boolean {
  if (!then || then.managerTokens.length === 0) return false;
  return (
    !sameJson(then.managerTokens, now.managerTokens) ||
    !then.tokens.every((token) => now.tokens.includes(token))
  );
}

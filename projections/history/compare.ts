import { nodesChangedBy } from "../../domain/events/threads/whole-thread.ts";
import { isNodeEvent, nodeOf } from "../../domain/events.ts";
import { own, sameJson } from "../../domain/json.ts";
import { entryOf, type Node, type NodeId } from "../../domain/tree/node.ts";
import { isWithin } from "../../domain/tree/walk.ts";
import { firstPage, keyAt, type Paging } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { ComparisonResource, DifferenceResource, List, NodeResource } from "../resources.ts";
import { eventsOf } from "./find-events.ts";
import type { Moment } from "./moment.ts";
import { Past } from "./past-nodes.ts";

/** How a subtree differs between two points. Only the nodes that events touched in between are looked at. */
export function compareSubtree(
  reading: Reading,
  top: Node,
  period: { readonly from: Moment; readonly to: Moment },
  paging: Paging,
): Promise<List<ComparisonResource>> {
  const after = keyAt(paging.cursor, "number") ?? 0;
  return reading.view("history", async (rows) => {
    const [from, to] = [
      await Past.open(reading, rows, period.from),
      await Past.open(reading, rows, period.to),
    ];
    const positions = [from.tree.position, to.tree.position];
    const filter = {
      under: top.id,
      from: Math.min(...positions) + 1,
      to: Math.max(...positions),
      posts: true,
    };
    const touched = new Set<NodeId>();
    for await (const { logged } of eventsOf(reading, rows, filter)) {
      const ids = isNodeEvent(logged.event) ? nodesChangedBy(logged.event) : [nodeOf(logged.event)];
      for (const id of ids) if (id && entryOf(id) > after) touched.add(id);
    }

    const found: ComparisonResource[] = [];
    for (const id of [...touched].sort((a, b) => entryOf(a) - entryOf(b))) {
      const comparison = compared(await inside(from, top, id), await inside(to, top, id));
      if (comparison && found.push(comparison) > paging.limit) break;
    }
    return firstPage(found, paging.limit, ({ node }) => entryOf(node.id));
  });
}

async function inside(past: Past, top: Node, id: NodeId): Promise<NodeResource | undefined> {
  const node = await past.find(id);
  return node && isWithin(past.tree.site, node, top.id) ? (await past.present([node]))[0] : undefined;
}

function compared(
  before: NodeResource | undefined,
  after: NodeResource | undefined,
): ComparisonResource | undefined {
  if (!after) return before && { change: "removed", node: before, diff: [] };
  if (!before) return { change: "added", node: after, diff: [] };
  const [old, now] = [comparableFields(before), comparableFields(after)];
  const diff = Object.keys({ ...old, ...now }).flatMap((field): DifferenceResource[] => {
    const [from, to] = [own(old, field) ?? null, own(now, field) ?? null];
    const isMove = field === "path" && before.parent !== after.parent;
    return sameJson(from, to) || (field === "path" && !isMove) ? [] : [{ node: after.id, field, from, to }];
  });
  return diff.length > 0 ? { change: "changed", node: after, diff } : undefined;
}

function comparableFields({
  name,
  path,
  order,
  token,
  private: isPrivate,
  properties,
  content = {},
}: NodeResource): Record<string, unknown> {
  return Object.fromEntries([
    ...Object.entries({ name, path, order, token, private: isPrivate }),
    ...Object.entries(properties).map(([property, value]) => [`properties.${property}`, value]),
    ...Object.entries(content).map(([slot, { sha256 }]) => [slot, sha256]),
  ]);
}

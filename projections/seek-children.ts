import { maySee } from "../domain/rights/access.ts";
import type { Node, NodeId } from "../domain/tree/node.ts";
import { branchesOf, childrenOf } from "../domain/tree/walk.ts";
import { type ChildFilter, filterChildren } from "./catalog.ts";
import type { NodeRow } from "./node-rows.ts";
import { cursorAt } from "./reading/paging.ts";
import type { Reading } from "./reading/reading.ts";

/** For a scroll bar: how many children the caller sees, and the cursor that skips `offset` of them. */
export async function seekChildren(
  reading: Reading,
  parent: Node,
  offset: number,
  filter: ChildFilter,
): Promise<{ total: number; cursor?: string }> {
  const { site } = reading;
  const posts = filter.branches ? 0 : (site.postCounts.get(parent.id) ?? 0);
  // A filter must look at each post. Without one they are counted, and skipped in the view's index.
  const readsPosts = posts > 0 && Boolean(filter.kind || filter.name);
  const live = (readsPosts ? childrenOf : branchesOf)(site, parent.id).filter(
    ({ status }) => status === "live",
  );
  // Only a private mark or a link can hide a child from somebody who may open its parent.
  const isHidden = (node: Node): boolean => Boolean(node.private || node.target) && !maySee(reading, node);
  const children = await filterChildren(
    reading,
    live.filter((node) => !isHidden(node)),
    filter,
  );

  const total = children.length + (readsPosts ? 0 : posts);
  const skipped = Math.min(offset, total);
  const order =
    total > children.length && skipped > 0
      ? await orderAt(reading, parent.id, skipped - 1, live.filter(isHidden))
      : children[skipped - 1]?.order;
  return { total, cursor: order && cursorAt(order) };
}

/** The order of the visible child at an index. Hidden ones are in the view too, so each that lies before adds a step. */
async function orderAt(
  reading: Reading,
  parent: NodeId,
  index: number,
  hidden: readonly Node[],
): Promise<string | undefined> {
  for (let passed = 0; ; ) {
    const query = { where: { listedUnder: parent }, sort: "order", skip: index + passed, limit: 1 };
    const [row] = await reading.view("catalog", (rows) => rows.find<NodeRow>("nodes", query));
    const before = row ? hidden.filter(({ order }) => order <= row.order).length : passed;
    if (before <= passed) return row?.order;
    passed = before;
  }
}

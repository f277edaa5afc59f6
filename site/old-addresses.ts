import { nodeOf } from "../domain/events.ts";
import { type AccessContext, maySee } from "../domain/rights/access.ts";
import { followSteps, opened } from "../domain/tree/locate.ts";
import { foldName } from "../domain/tree/names.ts";
import { type Node, type NodeId, ROOT } from "../domain/tree/node.ts";
import type { Step } from "../domain/tree/paths.ts";
import { childNamed, nodesOf } from "../domain/tree/walk.ts";
import { type HistoryRow, TAG } from "../projections/history/history-row.ts";
import { PastTree } from "../projections/history/past-tree.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { RowReader } from "../projections/runner/view-store.ts";

// Together these bound the work for an address, however long the history is.
const MOST_LOOKUPS = 200;
const MOST_FORMER_HOLDERS = 10;
const MOST_TRAILS = 20;

/** A guess at the nodes that an address once led through. */
interface Trail {
  readonly nodes: readonly Node[];
  /** The last position before one of them left its place on it. */
  readonly until: number;
}

/** The node at a path now, or else the one that was last there, if the reader may see it. */
export async function nodeAt(reading: Reading, steps: readonly Step[]): Promise<Node | undefined> {
  const present = followSteps(reading, steps);
  if (present) return maySee(reading, present) ? present : undefined;

  return reading.view("history", async (rows) => {
    let tried = 0;
    for await (const { nodes, until } of trailsOf(reading, rows, steps)) {
      const node = nodes.at(-1);
      if (!node || until === Infinity || !isReachable(reading, node)) continue;
      if (await couldFollow(new PastTree(reading, rows, until), nodes, steps)) return node;
      tried += 1;
      if (tried === MOST_TRAILS) break;
    }
    return undefined;
  });
}

/** At each step, the node that has the name now, and then those that gave it up, the latest first. */
function trailsOf(reading: Reading, rows: RowReader, steps: readonly Step[]): AsyncGenerator<Trail> {
  let lookups = 0;

  async function* from(trail: Trail): AsyncGenerator<Trail> {
    const step = steps[trail.nodes.length];
    if (!step) return yield trail;
    lookups += 1;
    if (lookups > MOST_LOOKUPS) return;

    const last = trail.nodes.at(-1);
    const parent = last?.target ?? last?.id ?? ROOT;
    const holder = presentHolder(reading, parent, step);
    if (holder) yield* from({ ...trail, nodes: [...trail.nodes, holder] });
    for (const { logged } of await departures(rows, parent, step)) {
      const node = reading.site.nodes.get(nodeOf(logged.event) ?? "");
      // Nobody saw the states inside a change, so what counts is the moment before it.
      const until = Math.min(trail.until, logged.position - logged.index - 1);
      if (node) yield* from({ nodes: [...trail.nodes, node], until });
    }
  }
  return from({ nodes: [], until: Infinity });
}

function presentHolder(asker: AccessContext, parent: NodeId, step: Step): Node | undefined {
  const { site } = asker;
  if ("id" in step) return nodesOf(site, [step.id]).find((node) => node.parent === parent);
  const namesakes = nodesOf(site, site.namesakes.in(parent).get(step.name) ?? []);
  const sole = step.index === 1 ? childNamed(site, parent, step.name) : undefined;
  return sole ?? namesakes.filter((node) => maySee(asker, node))[step.index - 1];
}

async function departures(rows: RowReader, parent: NodeId, step: Step): Promise<HistoryRow[]> {
  // History does not tell which of several namesakes a node was.
  if ("index" in step && step.index > 1) return [];
  const words = [{ text: TAG.left(parent, "id" in step ? step.id : step.name) }];
  return rows.find<HistoryRow>("events", { words, descending: true, limit: MOST_FORMER_HOLDERS });
}

/**
 * A redirect confirms every name in the address. So the whole of it must have led to the node at one
 * moment, through places that the reader's grants would have shown them then.
 */
async function couldFollow(past: PastTree, nodes: readonly Node[], steps: readonly Step[]): Promise<boolean> {
  let parent = ROOT;
  for (const [index, step] of steps.entries()) {
    const node = await past.load(nodes[index]?.id ?? "");
    if (node?.parent !== parent || !isReachable(past, node)) return false;
    if ("name" in step && foldName(step.name) !== foldName(node.name)) return false;
    parent = node.target ?? node.id;
  }
  return true;
}

function isReachable(asker: AccessContext, node: Node): boolean {
  return maySee(asker, node) && opened(asker, node) !== undefined;
}

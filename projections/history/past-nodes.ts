import { endsChange } from "../../domain/change.ts";
import { forbidden, notFound, Refused } from "../../domain/refusal.ts";
import { readableProperties } from "../../domain/rights/access.ts";
import { levelOf, reaches } from "../../domain/rights/levels.ts";
import { hasUniqueName, mayHaveNamesakes } from "../../domain/tree/capabilities.ts";
import { followSteps, opened } from "../../domain/tree/locate.ts";
import { foldName } from "../../domain/tree/names.ts";
import { isNodeId, type Node, ROOT } from "../../domain/tree/node.ts";
import { parsePath, type Step } from "../../domain/tree/paths.ts";
import { childNamed, lineage } from "../../domain/tree/walk.ts";
import { type ChildFilter, filterChildren } from "../catalog.ts";
import { firstPage, keyAt, type Paging, walkDown } from "../reading/paging.ts";
import { presentNodes } from "../reading/present-nodes.ts";
import type { Reading } from "../reading/reading.ts";
import type { List, NodeResource } from "../resources.ts";
import type { RowReader } from "../runner/view-store.ts";
import type { HistoryRow } from "./history-row.ts";
import type { Moment } from "./moment.ts";
import { PastTree } from "./past-tree.ts";
import { positionAt } from "./times.ts";

// The node queries, asked of the past. It is history, so it shows to sysops alone.

export class Past {
  readonly tree: PastTree;
  readonly #today: Reading;
  /** The caller's `Reading`, with the past tree as its site. */
  readonly #then: Reading;
  readonly #time: string;

  private constructor(reading: Reading, tree: PastTree, time: string) {
    this.tree = tree;
    this.#today = reading;
    this.#then = { ...reading, site: tree.site };
    this.#time = time;
  }

  /** Readers see whole changes only, so a position inside one stands for the moment before it. */
  static async open(reading: Reading, rows: RowReader, moment: Moment): Promise<Past> {
    const wanted = typeof moment === "string" ? await positionAt(rows, moment) : moment;
    const logged = (await rows.get<HistoryRow>("events", [wanted]))[0]?.logged;
    const position = logged && !endsChange(logged) ? wanted - logged.index - 1 : wanted;
    const time = typeof moment === "string" ? moment : (logged?.at ?? "");
    return new Past(reading, new PastTree(reading, rows, position), time);
  }

  /** The node that an id or a path then named, if its history is open to the caller. */
  async find(name: string): Promise<Node | undefined> {
    const node = await this.#locate(name);
    return node && this.tree.shows(node, "sysop") ? node : undefined;
  }

  async need(name: string): Promise<Node> {
    const node = await this.#locate(name);
    if (!node || !this.tree.shows(node, "viewer")) {
      throw new Refused(notFound("node at that point in history"));
    }
    if (this.tree.shows(node, "sysop")) return node;
    throw new Refused(forbidden("Looking at the past needs the level sysop, both then and now."));
  }

  /** As `need`, but for a link it gives the target. */
  async needOpened(name: string): Promise<Node> {
    return this.need(opened(this.tree, await this.need(name))?.id ?? "");
  }

  async *children(parent: Pick<Node, "id">, after?: string, first?: number): AsyncGenerator<Node[]> {
    for await (const run of this.tree.children(parent.id, after, first)) {
      yield run.filter((node) => this.tree.shows(node, "sysop"));
    }
  }

  async listChildren(
    parent: Pick<Node, "id">,
    { limit, cursor }: Paging,
    filter: ChildFilter,
  ): Promise<List<NodeResource>> {
    const found: Node[] = [];
    for await (const run of this.children(parent, keyAt(cursor, "string"), limit + 1)) {
      found.push(...(await filterChildren(this.#then, run, filter)));
      if (found.length > limit) break;
    }
    const { items, next } = firstPage(found, limit, ({ order }) => order);
    return { items: await this.present(items), next };
  }

  descendants(top: Node, depth = Number.POSITIVE_INFINITY): AsyncGenerator<NodeResource> {
    return walkDown(top.id, depth, (id, paging) => this.listChildren({ id }, paging, {}));
  }

  async present(nodes: readonly Node[]): Promise<NodeResource[]> {
    const { tree } = this;
    const repeatable = new Set(
      nodes.flatMap((node) =>
        lineage(tree.site, node).flatMap((step) => (mayHaveNamesakes(step) && step.parent) || []),
      ),
    );
    for (const parent of repeatable) await this.#loadChildren(parent, () => false);
    const filled = await Promise.all(nodes.map((node) => this.#hasChildren(opened(tree, node))));
    const resources = await presentNodes(this.#then, nodes, this.#time);
    return resources.map((resource, index) => {
      const node = nodes[index] as Node;
      const mask = tree.maskOn(node);
      const parent = tree.site.nodes.get(node.parent ?? "");
      return {
        ...resource,
        level: levelOf(mask),
        properties: readableProperties(resource.properties, node.levels, mask),
        parent: parent && reaches(tree.maskOn(parent), "viewer") ? parent.id : null,
        path: tree.pathOf(node),
        hasChildren: filled[index] ?? false,
      };
    });
  }

  async #hasChildren(node: Node | undefined): Promise<boolean> {
    if (!node) return false;
    for await (const run of this.children(node, undefined, 1)) if (run.length > 0) return true;
    return false;
  }

  async #locate(name: string): Promise<Node | undefined> {
    if (!name.startsWith("/")) {
      return name === "root" || isNodeId(name) ? this.tree.load(name === "root" ? ROOT : name) : undefined;
    }
    const steps = parsePath(name);
    let node = await this.tree.load(ROOT);
    for (const [index, step] of steps.entries()) {
      const parent = node && opened(this.tree, node);
      if (!parent) return undefined;
      await this.#loadStep(parent, step);
      node = followSteps(this.tree, steps.slice(0, index + 1));
      if (node && !this.tree.shows(node, "viewer")) return undefined;
    }
    return node;
  }

  /** Whatever has the name today most likely had it then, which saves going through the folder. */
  async #loadStep(parent: Node, step: Step): Promise<void> {
    if ("id" in step) return void (await this.tree.load(step.id));
    const isIt = (node?: Node): boolean =>
      node?.parent === parent.id &&
      node.status === "live" &&
      hasUniqueName(node) &&
      foldName(node.name) === foldName(step.name);
    const guess = childNamed(this.#today.site, parent.id, step.name);
    if (!guess || step.index > 1 || !isIt(await this.tree.load(guess.id))) {
      await this.#loadChildren(parent.id, (node) => step.index === 1 && isIt(node));
    }
  }

  async #loadChildren(parent: string, until: (node: Node) => boolean): Promise<void> {
    for await (const run of this.tree.children(parent, undefined, 100)) if (run.some(until)) return;
  }
}

export function inThePast<T>(
  reading: Reading,
  moment: Moment,
  query: (past: Past) => Promise<T>,
): Promise<T> {
  return reading.view("history", async (rows) => query(await Past.open(reading, rows, moment)));
}

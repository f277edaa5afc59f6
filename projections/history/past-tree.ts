import type { Kinds } from "../../domain/kind.ts";
import { type AccessContext, maskOn, maySee } from "../../domain/rights/access.ts";
import { type Level, type Mask, reaches } from "../../domain/rights/levels.ts";
import { emptySite, type Site } from "../../domain/site.ts";
import { extendParents, putNode } from "../../domain/tree/indexes.ts";
import { pathOf } from "../../domain/tree/locate.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { lineage } from "../../domain/tree/walk.ts";
import type { Reading } from "../reading/reading.ts";
import type { RowReader } from "../runner/view-store.ts";
import { nodeIn } from "./history-row.ts";
import { placingsIn } from "./placings.ts";
import { Versions } from "./versions.ts";

/**
 * The tree as it stood at one position, loaded as far as a query needs it, under today's accounts
 * and grants. As it is a `Site`, the rules that serve the present serve it too.
 */
export class PastTree implements AccessContext {
  readonly site: Site;
  readonly caller: AccessContext["caller"];
  readonly kinds: Kinds;
  readonly vault: Reading["vault"];
  readonly position: number;
  readonly #today: AccessContext;
  readonly #versions: Versions;

  constructor(today: Reading, source: RowReader | Versions, position: number) {
    const { nodes, extents, children, namesakes, linksTo, goWords, carriers, marked, postCounts } =
      emptySite();
    this.site = {
      ...today.site,
      postCounts,
      nodes,
      extents,
      children,
      namesakes,
      linksTo,
      goWords,
      carriers,
      marked,
    };
    this.caller = today.caller;
    this.kinds = today.kinds;
    this.vault = today.vault;
    this.position = position;
    this.#today = today;
    this.#versions = source instanceof Versions ? source : new Versions(source);
  }

  /** Brings in a node, with its ancestors and a link's target. */
  async load(id: NodeId): Promise<Node | undefined> {
    const known = this.site.nodes.get(id);
    if (known) return known;
    const node = nodeIn(await this.#versions.at(id, this.position));
    if (node?.id !== id) return undefined;
    if (node.parent) await this.load(node.parent);
    if (node.target) await this.load(node.target);
    if (!this.site.nodes.get(id)) {
      putNode(this.site, node);
      extendParents(this.site, node);
    }
    return node;
  }

  /** The children that a node then had outside the trash, in their order, in runs. */
  async *children(parent: NodeId, after?: string, first?: number): AsyncGenerator<Node[]> {
    if (!this.#today.site.extents.get(parent)) return;
    for await (const placings of placingsIn(this.#versions.rows, parent, after, first)) {
      const placed = await Promise.all(
        placings.map(async ({ id, placedAt }) => {
          const stillThere =
            placedAt <= this.position && (await this.#versions.at(id, this.position))?.placedAt === placedAt;
          return stillThere ? this.load(id) : undefined;
        }),
      );
      yield placed.filter((node): node is Node => node?.status === "live");
    }
  }

  /** Today's grants, both where the node stood then and where it stands now. */
  maskOn(node: Node): Mask {
    const now = this.#today.site.nodes.get(node.id);
    return now ? maskOn(this, node) & maskOn(this.#today, now) : 0;
  }

  shows(node: Node, level: Level): boolean {
    return maySee(this, node) && reaches(this.maskOn(node), level);
  }

  /** The path that the node had, if the caller may know every node on it. */
  pathOf(node: Node): string | null {
    const line = lineage(this.site, node).slice(0, -1);
    return line.every((step) => this.shows(step, "viewer")) ? pathOf(this, node) : null;
  }
}

import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import type { AliasMaker } from "../../commands/nodes/aliases.ts";
import { maySee } from "../../domain/rights/access.ts";
import { nodesAliased } from "../../projections/history/aliased.ts";
import type { ImportTask } from "../importer.ts";
import type { Posting } from "../messages/message-merge.ts";

const MOST_ALIASES = 20;

/**
 * Joins the answers to a mail that no archive has, from one import to the next. The first answer takes the lost
 * mail's id as an alias, and so stands in for it.
 */
export class LostParents {
  readonly #task: ImportTask;
  readonly #aliases: AliasMaker;
  readonly #claimed = new CompactMap();

  constructor(task: ImportTask, aliases: AliasMaker) {
    this.#task = task;
    this.#aliases = aliases;
  }

  /** For a mail none of whose `answers` is on the board. */
  async place(answers: readonly string[]): Promise<Pick<Posting, "replyTo" | "aliases">> {
    const aliases: string[] = [];
    let replyTo: string | undefined;
    for (const id of answers.slice(0, MOST_ALIASES)) {
      if (this.#claimed.get(id)) continue;
      const alias = this.#aliases.on("mail", `lost ${id}`);
      const standIn = await this.#holderOf(alias);
      replyTo ??= standIn;
      if (standIn) continue;
      aliases.push(alias);
      this.#claimed.set(id, "1");
    }
    return { replyTo, aliases: aliases.length > 0 ? aliases : undefined };
  }

  async #holderOf(alias: string): Promise<string | undefined> {
    const { reading, into } = this.#task;
    if (!into.node) return undefined;
    return (await nodesAliased(reading, alias)).find(
      (node) => node.parent === into.name && node.status === "live" && maySee(reading, node),
    )?.id;
  }
}

import type { Command, JobStep } from "../../commands/decision.ts";
import type { AliasMaker } from "../../commands/nodes/aliases.ts";
import type { JsonObject } from "../../domain/json.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { cleanName, foldName } from "../../domain/tree/names.ts";
import type { Node } from "../../domain/tree/node.ts";
import { childNamed, isAlive, walkUp } from "../../domain/tree/walk.ts";
import { nodesAliased } from "../../projections/history/aliased.ts";
import type { Destination, ImportTask } from "../importer.ts";
import { GoneMessages } from "../messages/gone-messages.ts";
import { stepFor } from "../tree/entry.ts";
import { isOpenToGuests } from "../tree/private-areas.ts";
import type { Author } from "./read-export.ts";

const LONGEST_NAME = 200;

export interface Wanted {
  readonly kind: string;
  readonly name: string;
  readonly line: number;
  /** The first is the one by which it is known again. */
  readonly aliases: readonly string[];
  readonly isPrivate?: boolean;
  readonly properties?: JsonObject;
  /** For a page. Its text is made only if the site lacks it. */
  readonly page?: Author & { readonly sourceId: string; body(): string };
  /** Whether the report counts it. Boards and folders that only give the import its shape are not. */
  readonly isCounted?: boolean;
}

/** Finds or makes an import's pages, boards and folders. One that is there is left as it is, wherever it has been moved. */
export class Places {
  readonly #task: ImportTask;
  readonly #aliases: AliasMaker;
  readonly #found = new Map<string, Destination | undefined>();
  readonly #names = new Set<string>();

  constructor(task: ImportTask, aliases: AliasMaker) {
    this.#aliases = aliases;
    this.#task = task;
  }

  /**
   * Nothing if an earlier import made it, and somebody has since taken it away. For a page that is gone for good, it
   * gives the parent, since the pages under it may be other people's.
   */
  async *ensure(
    parent: Destination | undefined,
    wanted: Wanted,
  ): AsyncGenerator<JobStep, Destination | undefined> {
    const { reading, tally } = this.#task;
    const { kind, line, page } = wanted;
    // The same file may be imported into two places, and each has its own.
    const own = this.#aliases.on(
      this.#task.address,
      `${wanted.isPrivate ? "private " : ""}${wanted.aliases[0]}`,
    );
    if (this.#found.has(own)) return this.#found.get(own);

    const earlier = await this.#earlier(own, wanted);
    let place: Destination | undefined;
    if (
      earlier &&
      isAlive(reading.site, earlier) &&
      holds(reading, "sysop", earlier) &&
      (!wanted.isPrivate || !isOpenToGuests(reading, earlier))
    ) {
      place = { name: earlier.id, kind, node: earlier };
      if (wanted.isCounted) tally.skipped += 1;
    } else if (earlier || !parent) {
      this.#task.passOver("pages and boards that have been deleted or closed off here");
    } else if (page && (await GoneMessages.load(this.#task)).hasForGood(page.sourceId)) {
      this.#task.passOver("pages that have been erased or purged here");
      place = parent;
    } else {
      const ref = `place:${this.#found.size}`;
      const name = this.#freeName(parent, wanted.name);
      const aliases = [own, ...wanted.aliases];
      yield stepFor({ line }, { ...this.#creationOf(wanted), ref, parent: parent.name, name, aliases });
      place = { name: `$${ref}`, kind };
      if (wanted.isCounted) tally.created += 1;
    }
    this.#found.set(own, place);
    return place;
  }

  #creationOf({ kind, page, properties, isPrivate }: Wanted): Command {
    if (page) return { type: "ImportPage", ...page, body: page.body() };
    const sets = isPrivate ? this.#task.reading.kinds.get(kind)?.dataSets : undefined;
    return { type: "CreateNode", kind, properties, dataSet: sets?.find((set) => set.private)?.id };
  }

  /** What an undo took out, or went with the whole destination, is no longer anybody's decision. */
  async #earlier(own: string, { aliases, kind }: Wanted): Promise<Node | undefined> {
    const { reading, into } = this.#task;
    if (!into.node) return undefined;
    const { site } = reading;
    const isInside = (node: Node): boolean =>
      walkUp(site, node, (step) => step.id === into.node?.id) !== undefined;
    const madeAs = async (alias = ""): Promise<Node[]> =>
      (await nodesAliased(reading, alias)).filter(
        (node) => node.kind === kind && !walkUp(site, node, (step) => step.undone),
      );
    const ofThisAddress = (await madeAs(own)).findLast((node) => isAlive(site, node) || isInside(node));
    // The destination may have been renamed since.
    return ofThisAddress ?? (await madeAs(aliases[0])).findLast(isInside);
  }

  #freeName(parent: Destination, title: string): string {
    const shortened = Array.from(title).slice(0, LONGEST_NAME).join("");
    const clean = cleanName(shortened);
    const base = isRefusal(clean) ? "Untitled" : clean;
    for (let number = 1; ; number += 1) {
      const name = number === 1 ? base : `${base} (${number})`;
      const key = `${parent.name}/${foldName(name)}`;
      if (this.#names.has(key) || (parent.node && childNamed(this.#task.reading.site, parent.node.id, name)))
        continue;
      this.#names.add(key);
      return name;
    }
  }
}

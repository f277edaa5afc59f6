import type { JobStep } from "../../commands/decision.ts";
import type { Kind } from "../../domain/kind.ts";
import { excerpt } from "../../domain/refusal.ts";
import { maySee } from "../../domain/rights/access.ts";
import { mayHaveNamesakes } from "../../domain/tree/capabilities.ts";
import { locate, opened } from "../../domain/tree/locate.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { nodeWithKey } from "../../domain/tree/node-key.ts";
import { childNamed, nodesOf } from "../../domain/tree/walk.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { append } from "../append.ts";
import { type Destination, type ImportTask, unreadable } from "../importer.ts";
import { type Entry, stepFor } from "./entry.ts";
import { creationOf, propertiesToSet, updatesOf } from "./entry-commands.ts";
import { isPrivateSet, makePrivate, PRIVATE_WARNING } from "./private-areas.ts";
import { usualKindIn } from "./usual-kind.ts";

interface WaitingLink {
  readonly entry: Entry;
  readonly parent: Destination;
  readonly node?: Node;
  /** The next sibling that is no link. */
  before?: string;
}

export interface MergeSettings {
  /** For a new node in a folder, when its entry names no kind. */
  readonly usualKind?: string;
  /** Nodes that entries name as their origin, which no other entry may take by its name. */
  readonly claimed?: ReadonlySet<NodeId>;
}

/**
 * Lays a file's tree over the site's: it makes what is missing, updates what differs and removes
 * nothing. Entries come parents first, and `finish` comes last.
 */
export class TreeMerge {
  readonly #task: ImportTask;
  readonly #settings: MergeSettings;
  readonly #keyed = new Map<string, Destination>();
  readonly #links: WaitingLink[] = [];
  readonly #trailingLinks = new Map<string, WaitingLink[]>();
  readonly #namesakesMet = new Map<string, number>();
  #refs = 0;

  constructor(task: ImportTask, settings: MergeSettings = {}) {
    this.#task = task;
    this.#settings = settings;
  }

  placeOf(key: string): Destination | undefined {
    return this.#keyed.get(key);
  }

  /** Lets links lead to a node that was placed by other means. */
  remember(key: string, place: Destination): void {
    this.#keyed.set(key, place);
  }

  /** Gives the place for the entry's children, or nothing if it can have none. */
  async *place(entry: Entry, parent: Destination): AsyncGenerator<JobStep, Destination | undefined> {
    await yieldIfBusy();
    const node = this.#find(entry, parent);
    const usual = usualKindIn(this.#task.reading.kinds, parent.kind, this.#settings.usualKind);
    const kind = this.#kindOf(entry, node?.kind ?? entry.kind ?? usual);
    if (kind.name === "link") return void this.#postpone({ entry, parent, node });
    if (kind.madeBy && !node) {
      const cause = `a ${kind.name} is made only by ${kind.madeBy}`;
      return void this.#task.warn(`Line ${entry.line}: ${cause}, so it is left out, with all under it.`);
    }
    const place = yield* node ? this.#update(entry, kind, parent, node) : this.#create(entry, kind, parent);
    if (entry.key !== undefined) this.remember(entry.key, place);
    for (const link of this.#trailingLinks.get(parent.name) ?? []) link.before = place.name;
    this.#trailingLinks.delete(parent.name);
    return place;
  }

  /** Makes the links, now that all that they may lead to is there. */
  async *finish(): AsyncGenerator<JobStep> {
    const { reading, tally, warn } = this.#task;
    for (const { entry, parent, node, before } of this.#links) {
      await yieldIfBusy();
      const kind = this.#kindOf(entry, "link");
      const { target: named = "", line } = entry;
      const outside = named.startsWith("/") ? locate(reading, named) : nodeWithKey(reading, named);
      const target = this.placeOf(named)?.name ?? (outside && opened(reading, outside))?.id;
      if (node) {
        if (named && target !== node.target) warn(`Line ${line}: the link is there, and keeps its target.`);
        yield* this.#update(entry, kind, parent, node);
      } else if (target) {
        const ref = this.#nextRef();
        const properties = propertiesToSet(this.#task, entry, kind);
        yield stepFor(entry, {
          type: "LinkNode",
          ref,
          node: target,
          parent: parent.name,
          name: entry.name,
          before,
        });
        if (Object.keys(properties).length > 0) {
          yield stepFor(entry, { type: "SetProperties", node: `$${ref}`, properties });
        }
        if (entry.private) yield stepFor(entry, makePrivate(`$${ref}`));
        tally.created += 1;
      } else {
        warn(`Line ${line}: the link ${excerpt(entry.name)} leads to nothing here, so it is left out.`);
      }
    }
  }

  #postpone(link: WaitingLink): void {
    append(this.#trailingLinks, link.parent.name, link);
    this.#links.push(link);
  }

  async *#create(entry: Entry, kind: Kind, parent: Destination): AsyncGenerator<JobStep, Destination> {
    const ref = this.#nextRef();
    yield stepFor(entry, { ...(await creationOf(this.#task, entry, kind)), ref, parent: parent.name });
    if (entry.private && !isPrivateSet(kind, entry.dataSet)) yield stepFor(entry, makePrivate(`$${ref}`));
    if (entry.private) this.#task.warn(PRIVATE_WARNING);
    this.#task.tally.created += 1;
    return { name: `$${ref}`, kind: kind.name };
  }

  async *#update(
    entry: Entry,
    kind: Kind,
    parent: Destination,
    node: Node,
  ): AsyncGenerator<JobStep, Destination> {
    const commands = await updatesOf(this.#task, entry, kind, node);
    if (entry.origin && node.name !== entry.name.trim().normalize("NFC")) {
      commands.push({ type: "RenameNode", node: node.id, name: entry.name });
    }
    if (node.parent !== parent.name) commands.push({ type: "MoveNode", node: node.id, parent: parent.name });
    if (entry.private && !node.private) commands.push(makePrivate(node.id, node.token));
    for (const command of commands) yield stepFor(entry, command);
    this.#task.tally[commands.length > 0 ? "updated" : "skipped"] += 1;
    return { name: node.id, kind: node.kind, node };
  }

  /** A hidden node, or one of another kind, is no match. Creating then says that the name is taken. */
  #find(entry: Entry, parent: Destination): Node | undefined {
    const { reading } = this.#task;
    if (entry.origin && entry.kind && entry.kind !== entry.origin.kind) {
      throw unreadable(entry.line, `This is a ${entry.origin.kind}, and a node's kind cannot be changed.`);
    }
    if (entry.origin || !parent.node) return entry.origin;
    const name = entry.name.trim().normalize("NFC");
    const isRepeatable = mayHaveNamesakes(reading.kinds.get(entry.kind ?? "") ?? {});
    const node = isRepeatable
      ? this.#nextNamesake(parent.node.id, name)
      : childNamed(reading.site, parent.node.id, name);
    if (!node || !maySee(reading, node) || !opened(reading, node)) return undefined;
    const fits = entry.kind ? node.kind === entry.kind : node.kind !== "link";
    return fits && !this.#settings.claimed?.has(node.id) ? node : undefined;
  }

  /** Where siblings may share a name, the file's second of that name is the site's second. */
  #nextNamesake(parent: NodeId, name: string): Node | undefined {
    const { reading } = this.#task;
    const key = `${parent} ${name}`;
    const met = this.#namesakesMet.get(key) ?? 0;
    this.#namesakesMet.set(key, met + 1);
    const namesakes = nodesOf(reading.site, reading.site.namesakes.in(parent).get(name) ?? []);
    return namesakes.filter((node) => maySee(reading, node))[met];
  }

  #kindOf(entry: Entry, name: string): Kind {
    const { kinds } = this.#task.reading;
    const kind = kinds.get(name);
    if (kind) return kind;
    const known = [...kinds.keys()].join(", ");
    throw unreadable(entry.line, `${excerpt(name)} is not a kind of node here. The kinds are: ${known}.`);
  }

  #nextRef(): string {
    return `node:${this.#refs++}`;
  }
}

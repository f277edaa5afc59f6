import type { Authorship } from "../change.ts";
import type { JsonObject } from "../json.ts";
import type { Level, Mask } from "../rights/levels.ts";
import type { Site } from "../site.ts";
import type { ContentRef, Node, NodeId } from "../tree/node.ts";
import type { DecidedField } from "../undo/decided-field.ts";
import type { LaterWork, Reversal, Undoing } from "../undo/reversal.ts";
import type { Difference } from "./diff.ts";
import type { FieldSchemas } from "./field-schemas.ts";
import type { Telling } from "./telling.ts";

export type AccessEffect =
  /** Somebody may be able to do more than before. A dry run then looks for who gains. */
  | "widens"
  /** Somebody may be able to do less. For this and for `widens`, the feed checks what each subscriber sees. */
  | "narrows"
  /** The node comes under other tokens, so the log keeps its access snapshot from before as well. */
  | "changes-guards"
  /** The change is refused if it leaves the site without an administrator. */
  | "may-end-administrator";

/** What history and undo know about one type of event. The loader makes one from each editor's manifest. */
export interface EventDescriptor<Event extends { readonly type: string }> {
  readonly type: Event["type"];
  readonly access: readonly AccessEffect[];
  /** The vault content that the event brings into the site. Backups and erasure go by this. */
  content(event: Event): ContentRef[];
  /** If the event has content: what an erasure's count calls one such event. */
  readonly noun?: string;

  /** The event in plain words, for the audit trail. */
  sentence(event: Event, telling: Telling): string | Promise<string>;
  /** The event only serves the others in its change, so the change's summary leaves it out. */
  isIncidental?(event: Event): boolean;
  /** Old and new values. `shown` holds the event's fields as far as the reader may know them. */
  diff(event: Event, shown: JsonObject): Difference[];

  /** What a later event can decide again. While such a decision stands, an undo leaves this one alone. */
  decides(event: Event): DecidedField[];
  /** The ordinary command that takes the event back, or what stands in the way as the site now is. */
  reverse(event: Event, undoing: Undoing): Reversal;
  /** Other work that the reversal would destroy, and that only history shows. */
  endangers?(event: Event): LaterWork[];
}

interface CoreEventDescriptor<Event extends { readonly type: string }> extends EventDescriptor<Event> {
  /** For the reference. */
  readonly description: string;
  readonly fields: FieldSchemas<Event>;
}

/** An event about accounts, tokens or integrations. It needs `manager` to be read. */
export interface SiteEventDescriptor<Event extends { readonly type: string }>
  extends CoreEventDescriptor<Event> {
  readonly about: "site";
  /** For one with a node: the level that reads it, where that is below `manager`. */
  readonly level?: Level;
  evolve(site: Site, event: Event, by: Authorship): void;
}

/** A node that an event changes, adds to or takes from. With `deep`, so is all that lies under it. */
export interface Concerned {
  readonly node: NodeId | null;
  readonly deep?: boolean;
}

/** An event that makes or changes one node, or with `others` a thread. The node's rights say who reads it. */
export interface NodeEventDescriptor<Event extends { readonly type: string; readonly node: NodeId }>
  extends CoreEventDescriptor<Event> {
  readonly about: "node";
  /** Somebody else's lock on one of these refuses the event. */
  concerns(event: Event): Concerned[];
  /** Each node that the event changes, after it. The writer's state and every view of nodes go through this. */
  evolveNode(old: Node | undefined, event: Event, by: Authorship): Node;
  /** What else changes in the site, while the event's own node is still as it was. */
  beforeEvolve?(site: Site, old: Node, event: Event): void;
  /** What else changes in the site, once each new node is in it. */
  afterEvolve?(site: Site, node: Node): void;
  /** The fields that a reader with this mask sees only in part. With nothing, the whole event is hidden. */
  redact?(event: Event, mask: Mask): JsonObject | undefined;
}

/** For a part of a descriptor that an event has none of. */
export function none(): never[] {
  return [];
}

import type { Json, JsonObject } from "./json.ts";
import type { Refusal } from "./refusal.ts";
import type { AccessContext } from "./rights/access.ts";
import type { Level } from "./rights/levels.ts";
import type { Naming, NodeId } from "./tree/node.ts";

export interface DataSet {
  readonly id: number;
  readonly name: string;
  /** A node made in this data set is private, with a new token on which its maker is manager. */
  readonly private?: boolean;
}

export interface PropertyRule {
  readonly read: Level;
  /** `null` if only the editor's own commands set it. */
  readonly write: Level | null;
  /** It identifies one node, so a copy goes without it. */
  readonly unique?: boolean;
  /** The label of its field, if a page names the property. */
  readonly title?: string;
  /** It is on or off. */
  readonly isSwitch?: boolean;
  /** What is wrong with a value, as the end of a sentence that starts with the property's name. */
  fault(value: Json): string | undefined;
}

/** Properties that a command is about to set. `null` clears one. */
export interface PropertyEdit extends AccessContext {
  readonly now: string;
  made(ref: string): string | undefined;
  /** For a creation or a copy, the new node's id. */
  readonly node: NodeId;
  readonly by: "create" | "copy" | "set";
  readonly wanted: JsonObject;
}

/** What the core needs to know of a kind of node. The editors' loader makes these from manifests. */
export interface Kind {
  readonly name: string;
  readonly appId: number;
  readonly dataSets: readonly DataSet[];
  /** The kinds that may hold it. The root holds whatever a `folder` holds. */
  readonly parents: readonly string[];
  readonly shape: "folder" | "leaf";
  /** Under a node of another service, it is where this service's own tree starts. */
  readonly startsTree: boolean;
  readonly naming?: Naming;
  /** What its `body` is, if it has one. */
  readonly body?: { readonly type: "text"; readonly mediaType: string } | { readonly type: "file" };
  /** The command that makes it, where that is not `CreateNode`. */
  readonly madeBy?: string;
  /** The properties that name the nodes of this kind which a node answers. */
  readonly answers?: readonly string[];
  /** The properties by which moderators only keep order. */
  readonly housekeeping?: readonly string[];
  property(name: string): PropertyRule | undefined;
  /** What is to be stored for the properties asked for: in their stored form, and with defaults. */
  settle?(edit: PropertyEdit): JsonObject | Refusal;
}

export type Kinds = ReadonlyMap<string, Kind>;

export function mayHold(parentKind: string, kind: Pick<Kind, "parents">): boolean {
  return kind.parents.includes(parentKind === "root" ? "folder" : parentKind);
}

import type { TSchema } from "typebox";
import type { Command, CommandDefinition, Extension } from "../commands/decision.ts";
import type { Names } from "../domain/events/telling.ts";
import type { EditorEvent } from "../domain/events.ts";
import type { Json } from "../domain/json.ts";
import type { DataSet, Kind } from "../domain/kind.ts";
import type { AccessContext } from "../domain/rights/access.ts";
import type { Level } from "../domain/rights/levels.ts";
import type { Naming, Node } from "../domain/tree/node.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { View } from "../projections/runner/view.ts";
import type { Renderer } from "./rendering/renderer.ts";

export interface Property {
  /** JSON Schema. Its `title` and `description` label the field; `"x-lines"` asks for a text area. */
  readonly schema: TSchema | Readonly<Record<string, unknown>>;
  /** `viewer` by default. */
  readonly read?: Level;
  /** `sysop` by default. `null` if only the editor's own commands set it. */
  readonly write?: Level | null;
  /** It identifies one node, so a copy goes without it. */
  readonly unique?: boolean;
  /** The sheet marks it as required. Holding nodes to that is for the editor's checks. */
  readonly required?: boolean;
}

/** A tab of the property sheet. A caller gets it if they may read any of its properties. */
export interface PropertyPage {
  readonly id: string;
  readonly title: string;
  readonly properties: Readonly<Record<string, Property>>;
}

/** An entry of the context menu. It changes nothing itself: it returns the command to send. */
export interface Action {
  readonly name: string;
  readonly label: string;
  readonly level: Level;
  /** Nothing, if the action does not apply to this node as it now is. */
  command(node: Node): Command | undefined;
}

/** One more entry of the New menu, for a kind whose varieties are only known at run time. */
export interface Variety {
  readonly label: string;
  /** Given to `CreateNode`. */
  readonly properties: Readonly<Record<string, Json>>;
  /** What to ask for before creating, because the node cannot exist without it. */
  readonly pages?: readonly PropertyPage[];
}

export interface KindManifest {
  /** Unique among all editors. */
  readonly name: string;
  readonly label: string;
  /** The name of a Lucide icon. */
  readonly icon: string;
  readonly defaultName: string;
  readonly shape: "folder" | "leaf";
  /** The kinds that may hold it. The root holds whatever a `folder` holds. */
  readonly parents: readonly string[];
  readonly pages: readonly PropertyPage[];
  readonly actions?: readonly Action[];
  readonly naming?: Naming;
  readonly body?: Kind["body"];
  /** The command that makes it, where that is not `CreateNode`. Such a kind is not in the New menu. */
  readonly madeBy?: string;
  /** Whether opening it starts the editor's browser view. */
  readonly opensView?: boolean;
  /** The rule for every property that no page names. Without it there are no such properties. */
  readonly otherProperties?: Property;
  /** Completes the properties that a core command sets, with defaults or by bringing them into one form. */
  readonly settle?: Kind["settle"];
  /** The properties that name the nodes of this kind which a node answers. Undo keeps what others have answered. */
  readonly answers?: readonly string[];
  /** The properties by which moderators only keep order. Setting one is no reason for an undo to keep the node. */
  readonly housekeeping?: readonly string[];
  /** Its page on the public site. Without this it gets a plain one. */
  readonly render?: Renderer;
  /** Pages that depend on the node. */
  morePages?(asker: AccessContext, node: Node): readonly PropertyPage[];
  /** Stands in for the kind's own entry in the New menu. */
  varieties?(asker: AccessContext): readonly Variety[];
}

export interface EventManifest {
  readonly description: string;
  /** JSON Schema of the event's `data`, for the reference. */
  readonly data: TSchema | Readonly<Record<string, unknown>>;
  /** If the event has content: what an erasure's count calls one such event, such as "line". */
  readonly noun?: string;
  /** The event in plain words, for the audit trail. */
  sentence(event: EditorEvent, names: Names): string;
  /** The command that reverses it when the account `caller` sends it. Without one, it cannot be undone. */
  inverse?(event: EditorEvent, caller: string): Command | undefined;
  /**
   * Names what the event decides on its node, such as "mute of 7". An undo does not reverse it while
   * a later event that decides the same still stands.
   */
  decides?(event: EditorEvent): string;
}

/** A service. The built-in editors are made of this, exactly as those of third parties are. */
export interface Editor extends Extension {
  readonly appId: number;
  readonly service: string;
  readonly dataSets: readonly DataSet[];
  /** `tree`: a tree of its own, which starts at a junction. `list`: its nodes hold none of their kind. */
  readonly organisation: "catalog" | "tree" | "list";
  readonly kinds: readonly KindManifest[];
  /** The browser view: the `file:` URL of an ES module, or the name of one bundled with the web editor. */
  readonly view?: URL | string;
  readonly commands?: readonly CommandDefinition[];
  readonly events?: Readonly<Record<string, EventManifest>>;
  readonly projections?: readonly View[];
  /** Answers `GET /nodes/{id}/queries/{name}`, for a node that the caller may open. */
  readonly queries?: Readonly<Record<string, (reading: Reading, node: Node) => Promise<Json> | Json>>;
}

export function defineEditor(editor: Editor): Editor {
  return editor;
}

import type { Observable } from "rxjs";
import type { Me } from "../api/resources.ts";
import type { EditorDescription } from "../editors/description/resources.ts";
import type { EventResource, NodeResource } from "../projections/resources.ts";
import type { Client } from "./client.ts";

/** What the web editor hands to an editor's browser view. */
export interface ViewContext {
  readonly client: Client;
  /** The node that was opened; for a link, its target. */
  readonly node: NodeResource;
  readonly editor: EditorDescription;
  /** `null` for a guest. */
  readonly me: Me | null;
  /** Set while the past is shown: the position to read at. Nothing may be changed then. */
  readonly at?: number;
  /** The window's one live feed. */
  readonly events: Observable<EventResource>;
  /** Goes to another node. */
  open(node: string): void;
}

export interface MountedView {
  /** The node, or the caller's rights on it, have changed. Without this the view is mounted anew. */
  update?(context: ViewContext): void;
  unmount?(): void;
}

/** The exports of a browser view's module. */
export interface BrowserView {
  mount(element: HTMLElement, context: ViewContext): MountedView | undefined;
}

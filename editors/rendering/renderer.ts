import type { Json } from "../../domain/json.ts";
import type { Paging } from "../../projections/reading/paging.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import type { Html } from "./html.ts";

/**
 * Shows a node on the public site, to a reader who may open it. The site adds the menus, the title,
 * the description and the link to the next page.
 */
export type Renderer = (node: NodeResource, context: RenderContext) => Rendering | Promise<Rendering>;

export interface RenderContext {
  /** For queries, with the reader's rights. */
  readonly reading: Reading;
  /** The part of a long listing that is wanted. */
  readonly paging: Paging;
  /** Whether this goes inside another node's page, where it should be brief. */
  readonly embedded: boolean;
  /** The address of a node's page, of a later part of its listing, or of the file in one of its slots. */
  urlOf(node: NodeResource, part?: { readonly cursor: string } | { readonly file: string }): string;
  /** Nodes as the site lists them. */
  list(nodes: readonly NodeResource[]): Html;
  /** Another node, by path, id or go word. Nothing if the reader may not open it, or inside an embed. */
  embed(name: string, limit?: number): Promise<Html | undefined>;
}

export interface Rendering {
  /** The in-place editor puts the node's text where the element with `property="text"` is. */
  readonly body: Html;
  /** The cursor of the listing's next part. */
  readonly next?: string | null;
  /** Schema.org terms for the node's JSON-LD. Its `@type` is also the page's type in RDFa. */
  readonly data?: Readonly<Record<string, Json | undefined>>;
  /** Gives the node an Atom feed. Newest first. */
  feed?(): Promise<readonly FeedEntry[]>;
}

export interface FeedEntry {
  readonly node: NodeResource;
  readonly author: string;
  /** An ISO time. */
  readonly published: string;
  /** An ISO time. The default is the node's last change. */
  readonly updated?: string;
  readonly body: Html;
}

import { problemOf, refusalFor } from "../api/http/problem.ts";
import { rendererForAny } from "../editors/rendering/any-kind.ts";
import { type Html, html, markupOf, trustedHtml } from "../editors/rendering/html.ts";
import type { RenderContext, Rendering } from "../editors/rendering/renderer.ts";
import type { Paging } from "../projections/reading/paging.ts";
import type { NodeResource } from "../projections/resources.ts";
import { urlOf } from "./addresses.ts";
import { findNode, mayOpen } from "./find-node.ts";
import { iconOf } from "./pages/icons.ts";
import { listing, titleOf } from "./pages/listing.ts";
import type { Visit } from "./visit.ts";

export const PAGE_SIZE = 50;
const EMBED_SIZE = 5;

interface RenderSetting {
  readonly paging: Paging;
  /** Goes before every address, in a document that is read away from the site. */
  readonly origin?: string;
  readonly embedded?: boolean;
}

/** Asks the node's editor. Whatever that does or fails to do, the node still gets a page. */
export async function renderNode(
  visit: Visit,
  node: NodeResource,
  setting: RenderSetting,
): Promise<Rendering> {
  if (!mayOpen(node)) {
    const advice = visit.reading.caller.account ? "Its sysop can let you in." : "Signing in may let you in.";
    return { body: html`<p class="notice">You may see that this is here, but not open it. ${advice}</p>` };
  }
  const kind = visit.editors.kindOf(node);
  const context = contextOf(visit, setting);
  if (!kind?.render) return rendererForAny(kind)(node, context);
  try {
    const rendering = await kind.render(structuredClone(node), context);
    return { ...rendering, body: trustedHtml(markupOf(rendering.body)) };
  } catch (error) {
    if (hasOwnAnswer(error)) throw error;
    visit.logger.error({ err: error, kind: node.kind, node: node.id }, "a renderer failed");
    const plain = await rendererForAny(kind)(node, context);
    const notice = html`<p class="notice">This could not be shown as usual, so here it is in plain form.</p>`;
    return { ...plain, body: html`${notice}${plain.body}` };
  }
}

/** A bad cursor or a store that is down is no fault of the editor's. */
function hasOwnAnswer(error: unknown): boolean {
  const refusal = refusalFor(error);
  return refusal !== undefined && (refusal.more?.field === "cursor" || problemOf(refusal).status === 503);
}

export function typeOf({ data }: Rendering): string {
  return typeof data?.["@type"] === "string" ? data["@type"] : "WebPage";
}

export function contextOf(
  visit: Visit,
  { paging, origin = "", embedded = false }: RenderSetting,
): RenderContext {
  return {
    reading: visit.reading,
    paging,
    embedded,
    urlOf: (node, part) => origin + urlOf(node, part),
    list: (nodes) => listing(visit, nodes),
    embed: async (name, limit = EMBED_SIZE) => {
      const paging = { limit: Math.max(1, Math.min(Math.trunc(limit) || EMBED_SIZE, PAGE_SIZE)) };
      return embedded ? undefined : renderEmbed(visit, name, { paging, origin, embedded: true });
    },
  };
}

async function renderEmbed(visit: Visit, name: string, setting: RenderSetting): Promise<Html | undefined> {
  const node = await findNode(visit.reading, name);
  if (!node || !mayOpen(node)) return undefined;
  const rendering = await renderNode(visit, node, setting);
  const url = setting.origin + urlOf(node);
  return html`<section class="embed" typeof="${typeOf(rendering)}" resource="${url}">
    <h2>${iconOf(visit, node)}<a href="${url}"><span property="name">${titleOf(node)}</span></a></h2>
    ${rendering.body}
    ${rendering.next && html`<p class="pager"><a href="${url}">See all</a></p>`}
  </section>`;
}

import { holds } from "../../domain/rights/access.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { renderChildren } from "../rendering/children.ts";
import { nothingYet } from "../rendering/fragments.ts";
import { type Html, html, markupOf, trustedHtml } from "../rendering/html.ts";
import type { RenderContext, Renderer } from "../rendering/renderer.ts";
import { convertOnce } from "./converter.ts";
import { withLastingLinks } from "./lasting-links.ts";
import { type Embed, unconverted, withEmbeds } from "./markdown.ts";

const MOST_EMBEDS = 12;
const LONGEST_EMBEDDED_TEXT = 10_000;

export const renderPage: Renderer = async (page, context) => {
  const id = page.content?.body?.id;
  const source = (id && (await context.reading.vault.texts([id])).get(id)) ?? "";
  const shown = context.embedded ? beginningOf(source) : source;
  const text = (await convertOnce(`${id} ${shown.length}`, shown, "page")) ?? unconverted(shown);
  const embedded = await Promise.all(
    text.embeds.slice(0, MOST_EMBEDS).map(async (embed) => markupOf(await renderEmbed(page, embed, context))),
  );
  const children = await renderChildren(page, context);
  const linked = { ...text, pieces: await withLastingLinks(page, text.pieces, context) };
  return {
    body: html`<div class="prose" property="text" dir="auto">${trustedHtml(withEmbeds(linked, embedded))}</div>
      ${shown !== source && html`<p class="pager"><a href="${context.urlOf(page)}">Read on</a></p>`}
      ${source.trim() === "" && !page.hasChildren && nothingYet("This page has no text yet.")}
      ${children.body}`,
    next: children.next,
    // Not the source: an embed's line there may name a place that this reader cannot see.
    data: { "@type": "Article", text: withEmbeds(linked, []), encodingFormat: "text/html", ...children.data },
  };
};

/** Whole lines only, since half an embed's line would show as text. */
function beginningOf(source: string): string {
  if (source.length <= LONGEST_EMBEDDED_TEXT) return source;
  return source.slice(0, source.lastIndexOf("\n", LONGEST_EMBEDDED_TEXT) + 1);
}

/** Readers get no trace of an embed that is missing or hidden. Those who can mend the page are told. */
async function renderEmbed(
  page: NodeResource,
  { name, limit }: Embed,
  { embed, embedded, reading }: RenderContext,
): Promise<Html | undefined> {
  const shown = await embed(name, limit);
  if (shown || embedded || !holds(reading, "sysop", openNode(reading, page.id))) return shown;
  return html`<p class="notice">There is nothing that you may open at ${name}, so nothing is embedded here.
    Only sysops see this note.</p>`;
}

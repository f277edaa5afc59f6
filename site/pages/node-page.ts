import { locate } from "../../domain/tree/locate.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { time } from "../../editors/rendering/fragments.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { ASSETS, editorUrlOf, urlOf } from "../addresses.ts";
import { JSON_LD } from "../documents/json-ld.ts";
import { mayOpen } from "../find-node.ts";
import { PAGE_SIZE, renderNode, typeOf } from "../render-node.ts";
import { type Answer, parameter, type Visit } from "../visit.ts";
import { icon } from "./icons.ts";
import { inLayout, NO_INDEX } from "./layout.ts";
import { listing, pager, textOf, titleOf } from "./listing.ts";
import { entrances, trailOf } from "./menus.ts";

const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z\d]{2,8})*$/i;

export async function nodePage(visit: Visit, node: NodeResource): Promise<Answer> {
  const { reading } = visit;
  const cursor = parameter(visit, "cursor");
  const rendering = await renderNode(visit, node, { paging: { limit: PAGE_SIZE, cursor } });
  const trail = await trailOf(reading, node);
  const title = titleOf(node);
  const description = textOf(node.properties.description);
  const language =
    [...trail, node].map(({ properties }) => textOf(properties.language)).findLast(Boolean) ?? "";
  const feed = rendering.feed && urlOf(node, { format: "atom" });
  const isSignedIn = reading.caller.account !== null;
  // Posting, chatting and playing happen in the kind's own view.
  const hasView = isSignedIn && mayOpen(node) && visit.editors.kindOf(node)?.opensView;

  const head = html`${description && html`<meta name="description" content="${description}">`}
    ${!mayOpen(node) && NO_INDEX}
    <link rel="alternate" type="${JSON_LD}" href="${urlOf(node, { format: "jsonld" })}">
    ${feed && html`<link rel="alternate" type="application/atom+xml" title="${title}" href="${feed}">`}
    ${isSignedIn && html`<script type="module" src="${ASSETS}editing.js"></script>`}`;
  // The page of a thread whose first message is gone shows no node that could be edited.
  const editable = locate(reading, node.id) ? node.id : undefined;
  const main = html`<article data-node="${editable}" typeof="${typeOf(rendering)}" resource="${urlOf(node)}"${LANGUAGE_TAG.test(language) && html` lang="${language}"`}>
    <header>
      <h1 property="name" dir="auto">${title}</h1>
      ${description && html`<p class="description" property="description" dir="auto">${description}</p>`}
    </header>
    ${rendering.body}
    ${node.id === ROOT && !mayOpen(node) && listing(visit, await entrances(reading))}
    ${pager(rendering.next && urlOf(node, { cursor: rendering.next }), cursor && urlOf(node))}
    <footer>
      ${facts(node)}
      ${feed && html`<a href="${feed}">${icon("rss")}Atom feed</a>`}
      ${hasView && html`<a href="${editorUrlOf(editable ?? node.parent ?? ROOT)}">${icon("app-window")}Open in the desk</a>`}
    </footer>
  </article>`;
  return inLayout(visit, { title: node.id === ROOT ? undefined : title, main, head, trail });
}

/** The properties that every catalog node has. */
function facts({ properties: { category, topics, price, goWord }, updatedAt }: NodeResource): Html {
  const tags = Array.isArray(topics) ? topics.map(textOf) : [];
  return html`${tags.length > 0 && html`<span>${tags.map((tag) => html`<span class="tag" property="keywords">${tag}</span> `)}</span>`}
    ${typeof category === "string" && html`<span>Category: <span property="genre">${category}</span></span>`}
    ${typeof price === "number" && html`<span>Price: ${price.toFixed(2)}</span>`}
    ${typeof goWord === "string" && html`<span>Go word: <a href="/go/${encodeURIComponent(goWord)}">${goWord}</a></span>`}
    <span>Edited ${time(updatedAt, "dateModified")}</span>`;
}

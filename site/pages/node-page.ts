import { own } from "../../domain/json.ts";
import { maskOf, reaches } from "../../domain/rights/levels.ts";
import { locate } from "../../domain/tree/locate.ts";
import { appIdOf, FIRST_THIRD_PARTY_APP, ROOT } from "../../domain/tree/node.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { ASSETS, editorUrlOf, urlOf } from "../addresses.ts";
import { boardPage } from "../boards/board-page.ts";
import { threadPage } from "../boards/thread-page.ts";
import { roomPage } from "../chat/room-page.ts";
import { JSON_LD } from "../documents/json-ld.ts";
import { mayOpen } from "../find-node.ts";
import { reportLink } from "../moderation/report-link.ts";
import { suggestLink } from "../proposals/suggest-page.ts";
import { contextOf, PAGE_SIZE, renderNode, typeOf } from "../render-node.ts";
import { type Answer, parameter, type Visit } from "../visit.ts";
import { frontPage } from "./front-page.ts";
import { icon } from "./icons.ts";
import { inLayout, NO_INDEX } from "./layout.ts";
import { listing, pager, textOf, titleOf } from "./listing.ts";
import { entrances, trailOf } from "./menus.ts";
import type { OwnPage, PageRendering } from "./own-page.ts";

const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z\d]{2,8})*$/i;

/** The kinds whose pages have more than their renderers give: the forms and marks by which members take part. */
const OWN_PAGES: Readonly<Record<string, OwnPage>> = {
  root: frontPage,
  board: boardPage,
  message: threadPage,
  room: roomPage,
};

export async function nodePage(visit: Visit, asked: NodeResource): Promise<Answer> {
  const { reading } = visit;
  const cursor = parameter(visit, "cursor");
  const setting = { paging: { limit: PAGE_SIZE, cursor } };
  const ownPage = mayOpen(asked) ? own(OWN_PAGES, asked.kind) : undefined;
  const rendering: PageRendering =
    (await ownPage?.(visit, asked, contextOf(visit, setting))) ?? (await renderNode(visit, asked, setting));
  const node = rendering.node ?? asked;
  const trail = await trailOf(reading, node);
  const title = titleOf(node);
  const description = textOf(node.properties.description);
  const language =
    [...trail, node].map(({ properties }) => textOf(properties.language)).findLast(Boolean) ?? "";
  const feed = rendering.feed && urlOf(node, { format: "atom" });
  const isSignedIn = reading.caller.account !== null;
  // A third party's kind may have more to offer in its own view.
  const hasView =
    isSignedIn &&
    mayOpen(node) &&
    appIdOf(node.id) >= FIRST_THIRD_PARTY_APP &&
    visit.editors.kindOf(node)?.opensView;
  const hasToolbar =
    isSignedIn &&
    !visit.preview &&
    (appIdOf(node.id) >= FIRST_THIRD_PARTY_APP || reaches(maskOf(node.level ?? "viewer"), "host"));

  const head = html`${description && html`<meta name="description" content="${description}">`}
    ${!mayOpen(node) && NO_INDEX}
    <link rel="alternate" type="${JSON_LD}" href="${urlOf(node, { format: "jsonld" })}">
    ${feed && html`<link rel="alternate" type="application/atom+xml" title="${title}" href="${feed}">`}
    ${rendering.head}${hasToolbar && html`<script type="module" src="${ASSETS}editing.js"></script>`}`;
  // The page of a thread whose first message is gone shows no node that could be edited.
  const editable = locate(reading, node.id) ? node.id : undefined;
  const main = html`<article data-node="${editable}" typeof="${typeOf(rendering)}" resource="${urlOf(node)}"${LANGUAGE_TAG.test(language) && html` lang="${language}"`}>
    <header>
      <h1 property="name" dir="auto">${title}</h1>
      ${description && html`<p class="description" property="description" dir="auto">${description}</p>`}
    </header>
    ${rendering.body}
    ${node.id === ROOT && !mayOpen(node) && listing(visit, await entrances(reading))}
    ${pager(rendering.next && urlOf(node, { cursor: rendering.next }), cursor && !rendering.node && urlOf(node))}
    <footer>
      ${facts(node, !ownPage)}${suggestLink(visit, node)}${!ownPage && editable && mayOpen(node) && visit.editors.kindOf(node)?.body && reportLink(reading, openNode(reading, editable), node.updatedBy)}
      ${feed && html`<a href="${feed}">${icon("rss")}Atom feed</a>`}
      ${hasView && html`<a href="${editorUrlOf(editable ?? node.parent ?? ROOT)}">${icon("app-window")}Open in the desk</a>`}
    </footer>
  </article>`;
  return inLayout(visit, { title: node.id === ROOT ? undefined : title, main, head, trail });
}

/** The properties that every catalog node has. */
function facts(
  { properties: { category, topics, price, goWord }, updatedAt }: NodeResource,
  withDate: boolean,
): Html {
  const tags = Array.isArray(topics) ? topics.map(textOf) : [];
  return html`${tags.length > 0 && html`<span>${tags.map((tag) => html`<span class="tag" property="keywords">${tag}</span> `)}</span>`}
    ${typeof category === "string" && html`<span>Category: <span property="genre">${category}</span></span>`}
    ${typeof price === "number" && html`<span>Price: ${price.toFixed(2)}</span>`}
    ${typeof goWord === "string" && html`<span>Go word: <a href="/go/${encodeURIComponent(goWord)}">${goWord}</a></span>`}
    ${withDate && html`<span>Edited ${time(updatedAt, "dateModified")}</span>`}`;
}

import { Refused } from "../../domain/refusal.ts";
import { goWordHolder } from "../../domain/tree/walk.ts";
import { asShown, bylineOf } from "../../editors/bbs/byline.ts";
import { anchorOf } from "../../editors/bbs/render-post.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { HitResource } from "../../projections/resources.ts";
import { groupHits } from "../../projections/search/hit-groups.ts";
import { searchNodes } from "../../projections/search/search-nodes.ts";
import { SITE, urlOf, withQuery } from "../addresses.ts";
import { shownFor } from "../find-node.ts";
import { type Answer, parameter, type Visit } from "../visit.ts";
import { iconOf } from "./icons.ts";
import { inLayout, NO_INDEX } from "./layout.ts";
import { listing, pager, titleOf } from "./listing.ts";
import { type Asked, askedOf, searchForm } from "./search-form.ts";

const HITS = 20;

export async function searchPage(visit: Visit, words: string): Promise<Answer> {
  const asked = askedOf(visit, words);
  // A filter that cannot be read is told beside the form, which keeps what was typed.
  const results = await resultsOf(visit, asked).catch((error) => {
    if (!(error instanceof Refused) || error.refusal.more?.field === "cursor") throw error;
    return html`<p class="notice" role="alert">${error.refusal.detail}</p>`;
  });
  const main = html`<h1>Search</h1> ${await searchForm(visit, asked)} ${results}`;
  return inLayout(visit, { title: "Search", main, head: NO_INDEX, words });
}

/** The node that has the words as its go word comes first. */
async function resultsOf(visit: Visit, asked: Asked): Promise<Html> {
  const { reading } = visit;
  const { q, order, under, ...filter } = asked;
  const cursor = parameter(visit, "cursor");
  const options = {
    ...filter,
    order: order === "newest" ? order : "relevance",
    under: under ? openNode(reading, under) : undefined,
  } as const;
  const holder = await shownFor(reading, goWordHolder(reading.site, q));
  const { items, next, partial } = await searchNodes(reading, q, { limit: HITS, cursor }, options);
  const groups = groupHits(items.filter(({ id }) => id !== holder?.id));
  const url = (at?: string): string => withQuery(SITE, { ...asked, cursor: at });
  const none = next
    ? "Nothing has been found so far. The next page looks further."
    : "Nothing was found. Try fewer or other words.";
  return html`${holder && !cursor && listing(visit, [holder])}
    ${partial && html`<p class="notice">Nothing has all of these words. Here is what comes nearest.</p>`}
    ${groups.length > 0 ? html`<ol class="hits">${groups.map((group) => renderGroup(visit, group))}</ol>` : !holder && nothingYet(none)}
    ${pager(next && url(next), cursor && url())}`;
}

function renderGroup(visit: Visit, hits: [HitResource, ...HitResource[]]): Html {
  const [best] = hits;
  const place = best.path?.replace(/\/(?:\\.|[^/\\])*$/, "").replace(/\\(.)/g, "$1");
  return html`<li property="hasPart" typeof="CreativeWork" resource="${urlOf(best)}">
    <h2>${iconOf(visit, best)}<a href="${urlOf(best)}" dir="auto"><span property="name">${titleOf({ ...best, name: best.thread?.subject || best.name })}</span></a></h2>
    ${place && html`<small><bdi>${place}</bdi></small>`}
    ${hits.map((hit) => renderHit(visit, hit))}
  </li>`;
}

function renderHit({ reading }: Visit, hit: HitResource): Html {
  const { author, published } = bylineOf(reading, hit);
  // An address may lie across several parts, so an excerpt that has one to hide goes without its marks.
  const whole = hit.excerpt.map(({ text }) => text).join("");
  const shown = asShown(reading, hit, whole);
  const excerpt =
    shown === whole
      ? hit.excerpt.map(({ text, match }) => (match ? html`<mark>${text}</mark>` : text))
      : shown;
  return html`<div class="hit">
    <p dir="auto">${excerpt}</p>
    ${hit.thread && html`<a href="${urlOf(hit)}#${anchorOf(hit.id)}"><bdi>${author.name}</bdi>, ${time(published)}</a>`}
  </div>`;
}

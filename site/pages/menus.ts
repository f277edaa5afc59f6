import { holds, maySee } from "../../domain/rights/access.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { entryOf, ROOT } from "../../domain/tree/node.ts";
import { lineage, nodesOf, parentOf } from "../../domain/tree/walk.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { listChildren, nodesById } from "../../projections/catalog.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { LATEST, SITE, urlOf } from "../addresses.ts";
import type { Visit } from "../visit.ts";
import { icon, iconOf } from "./icons.ts";
import { reachable, titleOf } from "./listing.ts";

const TOP_ENTRIES = 8;
const SIDE_ENTRIES = 25;
const MOST_ENTRANCES = 200;

/** The node and what is above it, from the top down, but for the root and for what the reader may not see. */
export async function trailOf(reading: Reading, { id }: Pick<Node, "id">): Promise<NodeResource[]> {
  const line = nodesOf(reading.site, [id]).flatMap((node) => lineage(reading.site, node).slice(0, -1));
  const nodes = await nodesById(reading, line.map((node) => node.id).reverse());
  return nodes.filter((node) => node !== null);
}

/** For a reader who may not open the root: the places where their rights begin. */
export async function entrances(reading: Reading): Promise<NodeResource[]> {
  const { site } = reading;
  const carriers = site.tokens.keys().flatMap((token) => site.carriers.in(token).keys());
  const ids = nodesOf(site, carriers)
    .filter(
      (node) => node.parent && maySee(reading, node) && !holds(reading, "observer", parentOf(site, node)),
    )
    .map(({ id }) => id)
    .sort((a, b) => entryOf(a) - entryOf(b));
  return (await nodesById(reading, ids.slice(0, MOST_ENTRANCES))).filter((node) => node !== null);
}

export async function topMenu(visit: Visit, trail: readonly NodeResource[]): Promise<Html> {
  const entries = await entriesOf(visit, ROOT, TOP_ENTRIES, trail, SITE);
  const latest = html`<li><a href="${LATEST}"${visit.request.path === LATEST && html` aria-current="page"`}>${icon("clock")}<span>Latest</span></a></li>`;
  const hasAny = entries ?? holdsAnywhere(visit.reading, "observer");
  return html`${hasAny && html`<nav class="top-menu" aria-label="Site"><ul>${latest}${entries}</ul></nav>`}`;
}

/** The node among its siblings. A message has its board's menu, since posts are in none. */
export async function sideMenu(visit: Visit, trail: readonly NodeResource[]): Promise<Html | undefined> {
  const places = trail.filter(({ id }) => !isInConversation(visit.reading.site.nodes.get(id) ?? {}));
  const [parent, node] = places.slice(-2);
  if (!parent || node?.parent !== parent.id) return undefined;
  const entries = await entriesOf(visit, parent.id, SIDE_ENTRIES, trail, urlOf(parent));
  if (!entries) return undefined;
  return html`<nav class="side-menu" aria-label="Section">
    <h2><a href="${urlOf(parent)}">${titleOf(parent)}</a></h2><ul>${entries}</ul>
  </nav>`;
}

async function entriesOf(
  visit: Visit,
  id: string,
  limit: number,
  trail: readonly NodeResource[],
  urlOfAll: string,
): Promise<Html | undefined> {
  const { reading } = visit;
  const parent = reading.site.nodes.get(id);
  if (!parent || !holds(reading, "observer", parent)) return undefined;
  const { items, next } = await listChildren(reading, parent, { limit }, { branches: true });
  const current = trail.find((node) => node.parent === id);
  const isPastTheEnd = current && !items.some((node) => node.id === current.id);
  const entries = reachable(isPastTheEnd ? [...items, current] : items).map((node) => {
    const mark = node.id === current?.id && (current === trail.at(-1) ? "page" : "true");
    return html`<li><a href="${urlOf(node)}"${mark && html` aria-current="${mark}"`}>${iconOf(visit, node)}<span>${titleOf(node)}</span></a></li>`;
  });
  if (entries.length === 0) return undefined;
  return html`${entries}${next && html`<li><a href="${urlOfAll}">More…</a></li>`}`;
}

export function breadcrumb(trail: readonly NodeResource[]): Html {
  if (trail.length === 0) return html``;
  const crumbs = crumbsOf(trail).map(
    ({ name, url }, index) => html`<li property="itemListElement" typeof="ListItem">
      <a property="item" typeof="WebPage" href="${url}"${index === trail.length && html` aria-current="page"`}><span property="name">${name}</span></a>
      <meta property="position" content="${index + 1}">
    </li>`,
  );
  return html`<nav class="breadcrumb" aria-label="Breadcrumb"><ol typeof="BreadcrumbList">${crumbs}</ol></nav>`;
}

export function crumbsOf(trail: readonly NodeResource[]): { name: string; url: string }[] {
  return [{ name: "Home", url: SITE }, ...trail.map((node) => ({ name: titleOf(node), url: urlOf(node) }))];
}

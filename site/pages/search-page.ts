import { goWordHolder } from "../../domain/tree/walk.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import { html } from "../../editors/rendering/html.ts";
import { searchNodes } from "../../projections/search/search-nodes.ts";
import { SITE, withQuery } from "../addresses.ts";
import { shownFor } from "../find-node.ts";
import { PAGE_SIZE } from "../render-node.ts";
import { type Answer, parameter, type Visit } from "../visit.ts";
import { inLayout, NO_INDEX } from "./layout.ts";
import { listing, pager } from "./listing.ts";

/** The node that has the words as its go word comes first. */
export async function searchPage(visit: Visit, words: string): Promise<Answer> {
  const { reading } = visit;
  const cursor = parameter(visit, "cursor");
  const holder = await shownFor(reading, goWordHolder(reading.site, words));
  const { items, next } = await searchNodes(reading, words, { limit: PAGE_SIZE, cursor });
  const hits = [...(holder && !cursor ? [holder] : []), ...items.filter(({ id }) => id !== holder?.id)];
  const url = (at?: string): string => withQuery(SITE, { q: words, cursor: at });
  const main = html`<h1>Search</h1>
    ${hits.length > 0 ? listing(visit, hits) : nothingYet("Nothing was found. Try fewer or shorter words.")}
    ${pager(next && url(next), cursor && url())}`;
  return inLayout(visit, { title: "Search", main, head: NO_INDEX, words });
}

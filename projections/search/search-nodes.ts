import { holds } from "../../domain/rights/access.ts";
import { nextNumber } from "../../domain/site.ts";
import { openerOf, threadAround } from "../../domain/threads/thread.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { parentOf } from "../../domain/tree/walk.ts";
import { nodesById } from "../catalog.ts";
import type { Paging } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { HitResource, List } from "../resources.ts";
import { excerptOf } from "./excerpt.ts";
import { type SearchFilter, sieveOf } from "./filters.ts";
import { Finder } from "./finder.ts";
import { nearestMatches } from "./nearest.ts";
import { byRelevance, namesFirst, newestFirst } from "./orders.ts";
import { parseQuery } from "./query.ts";

const ORDERS = { relevance: byRelevance, newest: newestFirst };
export const SEARCH_ORDERS = ["relevance", "newest"] as const;

/** With an order, a shorter word must match whole: `cat` should not rank `category`. */
const SHORTEST_PREFIX = 4;

export interface SearchOptions extends SearchFilter {
  readonly order?: keyof typeof ORDERS;
}

export async function searchNodes(
  reading: Reading,
  text: string,
  paging: Paging,
  { order, ...filter }: SearchOptions = {},
): Promise<List<HitResource> & { partial?: true }> {
  const finder = new Finder(reading, parseQuery(text, order ? SHORTEST_PREFIX : 1), sieveOf(reading, filter));
  const { wanted } = finder.terms;
  if (wanted.length === 0) return { items: [], next: null };
  const end = nextNumber(reading.site, "entry");
  const { items: exact, next } = await (order ? ORDERS[order] : namesFirst)(finder, paging, end);
  const isFruitless = order === "relevance" && exact.length === 0 && !next && !paging.cursor;
  const nearest = isFruitless ? await nearestMatches(finder, end) : [];
  const items = [...exact, ...nearest.slice(0, paging.limit)];

  const nodes = await nodesById(
    reading,
    items.map(({ node }) => node.id),
  );
  const subjectIds = items.map(({ node }) => subjectOfThread(reading, node));
  const subjects = await reading.vault.texts(subjectIds.filter((id) => id !== undefined));
  const hits = items.flatMap((document, index): HitResource | [] => {
    const node = nodes[index];
    if (!node) return [];
    const subject = subjects.get(subjectIds[index] ?? "") ?? node.name;
    const thread = isInConversation(document.node)
      ? { id: threadAround(document.node).id, subject }
      : undefined;
    return { ...node, excerpt: excerptOf(document, wanted), thread };
  });
  return { items: hits, next, ...(nearest.length > 0 && { partial: true }) };
}

/** The id in the vault of the subject of a message's thread, if the caller may read the board. */
function subjectOfThread(reading: Reading, node: Node): string | undefined {
  const isOpen = isInConversation(node) && holds(reading, "observer", parentOf(reading.site, node));
  return isOpen ? openerOf(reading.site, threadAround(node))?.content?.subject?.id : undefined;
}

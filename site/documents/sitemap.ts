import { notFound, Refused } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { isOpener } from "../../domain/threads/thread.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { type Html, html, markupOf } from "../../editors/rendering/html.ts";
import { pathOfThread } from "../../projections/boards/present-threads.ts";
import { maySeeRow, nodesOfRows } from "../../projections/catalog.ts";
import type { NodeRow } from "../../projections/node-rows.ts";
import { scan } from "../../projections/reading/paging.ts";
import { presentNodes } from "../../projections/reading/present-nodes.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { SITE, SITEMAP, urlOf } from "../addresses.ts";
import { threadPagesOf } from "../threads.ts";
import { type Answer, originOf, parameter, type Visit } from "../visit.ts";

/** A part covers this many entry numbers, so its cost does not grow with the site or with what is hidden. */
const PART_SIZE = 5000;
const NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9";

/** The pages that the reader may open, or for a large site an index of its parts. */
export async function sitemap(visit: Visit): Promise<Answer> {
  const origin = originOf(visit);
  const parts = Math.ceil((visit.reading.site.counters.get("entry") ?? 1) / PART_SIZE);
  const wanted = parameter(visit, "part");
  if (wanted === undefined && parts > 1) {
    const entries = Array.from(
      { length: parts },
      (_, index) => html`<sitemap><loc>${origin}${SITEMAP}?part=${index + 1}</loc></sitemap>\n`,
    );
    return xml(html`<sitemapindex xmlns="${NAMESPACE}">\n${entries}</sitemapindex>`);
  }
  const part = Number(wanted ?? 1);
  if (!Number.isInteger(part) || part < 1 || part > parts) throw new Refused(notFound("part of the sitemap"));
  return xml(html`<urlset xmlns="${NAMESPACE}">\n${await entriesIn(visit.reading, part, origin)}</urlset>`);
}

function entriesIn(reading: Reading, part: number, origin: string): Promise<Html[]> {
  const range = { above: (part - 1) * PART_SIZE, below: part * PART_SIZE + 1 };
  return reading.view("catalog", async (rows) => {
    const entries: Html[] = [];
    for await (const run of scan<NodeRow>(rows, "nodes", range)) {
      const open = nodesOfRows(
        reading,
        run.filter((row) => isOpen(reading, row)),
      );
      const threads = await threadPagesOf(reading, open.filter(isInConversation));
      const pages = open.filter((row) => !isInConversation(row) || isOpener(row) || threads.has(row.id));
      for (const node of await presentNodes(reading, pages)) {
        const thread = threads.get(node.id);
        const url = urlOf(thread ? { id: thread.id, path: pathOfThread(reading, thread) } : node);
        const changed = thread?.lastPostAt ?? node.updatedAt;
        entries.push(html`<url><loc>${origin}${url}</loc><lastmod>${changed}</lastmod></url>\n`);
      }
    }
    return entries;
  });
}

/** A link only redirects, so it is no page. */
function isOpen(reading: Reading, row: NodeRow): boolean {
  if (row.target) return false;
  return maySeeRow(reading, row) && holds(reading, "observer", reading.site.nodes.get(row.id));
}

function xml(root: Html): Answer {
  return { type: "application/xml", text: `<?xml version="1.0" encoding="utf-8"?>\n${markupOf(root)}\n` };
}

export function robots(visit: Visit): Answer {
  const lines = [
    "User-agent: *",
    "Disallow: /api/",
    `Disallow: ${SITE}?q=`,
    `Sitemap: ${originOf(visit)}${SITEMAP}`,
  ];
  return { type: "text/plain", text: `${lines.join("\n")}\n` };
}

import { notFound, Refused } from "../../domain/refusal.ts";
import { type Html, html, markupOf } from "../../editors/rendering/html.ts";
import type { FeedEntry } from "../../editors/rendering/renderer.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { permanentUrlOf, urlOf } from "../addresses.ts";
import { textOf, titleOf } from "../pages/listing.ts";
import { PAGE_SIZE, renderNode } from "../render-node.ts";
import { type Answer, originOf, type Visit } from "../visit.ts";

/** RFC 4287. Ids are the addresses that outlast a move, so that no reader is shown an entry twice. */
export async function atomFeed(visit: Visit, node: NodeResource): Promise<Answer> {
  const origin = originOf(visit);
  const { feed } = await renderNode(visit, node, { paging: { limit: PAGE_SIZE }, origin });
  if (!feed) throw new Refused(notFound("feed"));
  const entries = await feed();
  const updated = [node.updatedAt, ...entries.map(updatedOf)].sort();
  const description = textOf(node.properties.description);
  const document = html`<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>${origin}${permanentUrlOf(node.id)}</id>
  <title>${titleOf(node)}</title>
  ${description && html`<subtitle>${description}</subtitle>`}
  <updated>${updated.at(-1)}</updated>
  <link rel="self" type="application/atom+xml" href="${origin}${urlOf(node, { format: "atom" })}"/>
  <link rel="alternate" type="text/html" href="${origin}${urlOf(node)}"/>
  ${entries.map((entry) => atomEntry(entry, origin))}
</feed>
`;
  return { type: "application/atom+xml", text: markupOf(document) };
}

/** The body goes in as a string, so it is escaped once more, as `type="html"` asks. */
function atomEntry(entry: FeedEntry, origin: string): Html {
  const { node, author, published, body } = entry;
  return html`<entry>
    <id>${origin}${permanentUrlOf(node.id)}</id>
    <title>${titleOf(node)}</title>
    <author><name>${author}</name></author>
    <published>${published}</published>
    <updated>${updatedOf(entry)}</updated>
    <link rel="alternate" type="text/html" href="${origin}${urlOf(node)}"/>
    <content type="html">${markupOf(body)}</content>
  </entry>`;
}

function updatedOf({ updated, node }: FeedEntry): string {
  return updated ?? node.updatedAt;
}

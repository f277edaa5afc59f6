import type { NodeResource } from "../../projections/resources.ts";
import { permanentUrlOf, urlOf } from "../addresses.ts";
import { titleOf } from "../pages/listing.ts";
import { crumbsOf, trailOf } from "../pages/menus.ts";
import { PAGE_SIZE, renderNode, typeOf } from "../render-node.ts";
import { type Answer, originOf, parameter, type Visit } from "../visit.ts";

export const JSON_LD = "application/ld+json";

/** What a node's page says, in Schema.org's terms. The next part of a listing is in the Link header. */
export async function jsonLd(visit: Visit, node: NodeResource): Promise<Answer> {
  const origin = originOf(visit);
  const paging = { limit: PAGE_SIZE, cursor: parameter(visit, "cursor") };
  const rendering = await renderNode(visit, node, { paging, origin });
  const crumbs = crumbsOf(await trailOf(visit.reading, node));
  const parent = crumbs.at(-2);
  const { description, category, language, topics } = node.properties;
  const document = {
    "@context": "https://schema.org",
    "@id": origin + urlOf(node),
    "@type": typeOf(rendering),
    identifier: node.id,
    url: origin + urlOf(node),
    sameAs: origin + permanentUrlOf(node.id),
    name: titleOf(node),
    description,
    genre: category,
    inLanguage: language,
    keywords: topics,
    dateCreated: node.createdAt,
    dateModified: node.updatedAt,
    isPartOf: parent && { "@id": origin + parent.url, name: parent.name },
    ...rendering.data,
  };
  if (rendering.next) {
    visit.response.links({ next: urlOf(node, { format: "jsonld", cursor: rendering.next }) });
  }
  return { type: JSON_LD, text: JSON.stringify(document) };
}

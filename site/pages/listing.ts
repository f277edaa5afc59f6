import { withoutDirectionControls } from "../../domain/plain-text.ts";
import { maskOn, readableProperties } from "../../domain/rights/access.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { urlOf } from "../addresses.ts";
import type { Visit } from "../visit.ts";
import { iconOf } from "./icons.ts";

export const UNNAMED_SITE = "Sysop Desk";

export function titleOf({ id, name, properties }: NodeResource): string {
  return id === ROOT
    ? withoutDirectionControls(textOf(properties.siteName)) || UNNAMED_SITE
    : subjectOf({ name });
}

export function textOf(property: unknown): string {
  return typeof property === "string" ? property : "";
}

/** Leaves out the links that lead nowhere, which the queries give to the sysops who can remove them. */
export function reachable(nodes: readonly NodeResource[]): NodeResource[] {
  return nodes.filter(({ target }) => target !== null);
}

export function listing(visit: Visit, nodes: readonly NodeResource[]): Html {
  const entries = reachable(nodes).map((node) => {
    const url = urlOf(node);
    const description = descriptionOf(visit, node);
    return html`<li property="hasPart" typeof="CreativeWork" resource="${url}">
      ${iconOf(visit, node)}
      <div>
        <a href="${url}" dir="auto"><span property="name">${titleOf(node)}</span></a>
        ${node.private && html`<span class="tag">Private</span>`}
        ${description && html`<p property="description" dir="auto">${description}</p>`}
      </div>
    </li>`;
  });
  return html`${entries.length > 0 && html`<ul class="listing">${entries}</ul>`}`;
}

/** A link without a description of its own borrows its target's. */
function descriptionOf({ reading }: Visit, node: NodeResource): string {
  const target = reading.site.nodes.get(node.target ?? "");
  const borrowed = target && readableProperties(target.properties, target.levels, maskOn(reading, target));
  return textOf(node.properties.description ?? borrowed?.description);
}

/** The links on to the next part of a long listing, and back to its first. */
export function pager(next: string | null | undefined | false, first: string | false | undefined): Html {
  if (!next && !first) return html``;
  return html`<nav class="pager" aria-label="Pages">
    ${first && html`<a href="${first}">First page</a>`}
    ${next && html`<a href="${next}" rel="next" vocab="">Next page</a>`}
  </nav>`;
}

import { holds } from "../../domain/rights/access.ts";
import { locate } from "../../domain/tree/locate.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { listChildren, nodesById } from "../../projections/catalog.ts";
import { SITE } from "../addresses.ts";
import { parameter, type Visit } from "../visit.ts";
import { reachable, titleOf } from "./listing.ts";

const FILTERS = ["order", "under", "author", "kind", "from", "to"] as const;

export type Asked = { readonly q: string } & { readonly [Name in (typeof FILTERS)[number]]?: string };

/** A form sends its empty fields too, and those ask for nothing. */
export function askedOf(visit: Visit, q: string): Asked {
  return {
    q,
    ...Object.fromEntries(FILTERS.map((name) => [name, parameter(visit, name)?.trim() || undefined])),
  };
}

export async function searchForm(visit: Visit, asked: Asked): Promise<Html> {
  const choice = (name: keyof Asked, label: string, options: readonly (readonly [string, string])[]): Html =>
    html`<label>${label} <select name="${name}">${options.map(
      ([value, text]) =>
        html`<option value="${value}"${value === asked[name] && html` selected`}>${text}</option>`,
    )}</select></label>`;
  const field = (name: keyof Asked, label: string, type: string): Html =>
    html`<label>${label} <input type="${type}" name="${name}" value="${asked[name]}"></label>`;
  const kinds = visit.editors.all
    .flatMap((editor) => editor.kinds)
    .filter(({ name }) => name !== "root" && name !== "link");

  return html`<form class="search" action="${SITE}">
    <div>
      <input type="search" name="q" value="${asked.q}" aria-label="Words" aria-describedby="search-help" dir="auto">
      <button>Find</button>
    </div>
    <small id="search-help">Put a phrase in "quotes". Leave a word out with -word.</small>
    <details${FILTERS.some((name) => asked[name]) && html` open`}>
      <summary>Filters</summary>
      <div>
        ${choice("order", "Order", [
          ["", "Best first"],
          ["newest", "Newest first"],
        ])}
        ${choice("under", "Area", [["", "Everywhere"], ...(await areasOf(visit, asked.under))])}
        ${choice("kind", "Kind", [["", "Anything"], ...kinds.map(({ name, label }) => [name, label] as const)])}
        ${field("author", "Author", "text")} ${field("from", "From", "date")} ${field("to", "To", "date")}
      </div>
    </details>
  </form>`;
}

/** The areas at the top of the site, and the chosen one with those in it, so that a reader can narrow down step by step. */
async function areasOf(
  { reading }: Visit,
  chosen: string | undefined,
): Promise<(readonly [string, string])[]> {
  const opened = [ROOT, chosen ?? ROOT]
    .flatMap((name) => locate(reading, name) ?? [])
    .filter((node) => holds(reading, "observer", node));
  const lists = await Promise.all(
    opened.map((node) => listChildren(reading, node, { limit: 100 }, { branches: true })),
  );
  const [top = [], inner = []] = lists.map(({ items }) =>
    items.filter(({ hasChildren, target }) => hasChildren && !target),
  );
  const own = (
    await nodesById(
      reading,
      opened.map(({ id }) => id),
    )
  ).flatMap((node) => (node && node.id !== ROOT ? node : []));
  return [
    ...new Map(reachable([...top, ...own, ...inner]).map((node) => [node.id, node.path ?? titleOf(node)])),
  ];
}

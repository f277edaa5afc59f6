import { signUpModeOf } from "../../domain/people/joining.ts";
import type { Site } from "../../domain/site.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { type Html, type HtmlValue, html, markupOf } from "../../editors/rendering/html.ts";
import { nodesById } from "../../projections/catalog.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { ASSETS, SITE, SITEMAP } from "../addresses.ts";
import type { Answer, Visit } from "../visit.ts";
import { icon } from "./icons.ts";
import { titleOf, UNNAMED_SITE } from "./listing.ts";
import { memberLinks } from "./member-links.ts";
import { breadcrumb, sideMenu, topMenu } from "./menus.ts";

export interface Page {
  /** None for the home page, which goes by the site's name. */
  readonly title?: string;
  readonly main: Html;
  readonly head?: HtmlValue;
  readonly status?: number;
  /** The node that is shown, and those above it. */
  readonly trail?: readonly NodeResource[];
  /** What the search field holds. */
  readonly words?: string;
}

export const NO_INDEX = html`<meta name="robots" content="noindex">`;

/** Puts a page between the site's header, menus and footer. */
export async function inLayout(visit: Visit, page: Page): Promise<Answer> {
  const { title, main, head, status, trail = [], words } = page;
  const [root] = await nodesById(visit.reading, [ROOT]);
  const siteName = root ? titleOf(root) : (nameForStrangers(visit.reading.site) ?? UNNAMED_SITE);
  const body = html`<a class="skip" href="#main">Skip to the content</a>
    <header class="masthead">
      <div>
        <a class="brand" href="${SITE}">${icon(root?.properties.icon, "globe")}${siteName}</a>
        <form role="search" action="${SITE}">
          <input type="search" name="q" value="${words}" maxlength="200" placeholder="Search, or type a go word" aria-label="Search">
          <button aria-label="Search">${icon("search")}</button>
        </form>
        ${memberLinks(visit, trail.at(-1))}
      </div>
      ${await topMenu(visit, trail)}
    </header>
    <div class="columns">
      <main id="main">${breadcrumb(trail)}${main}</main>
      ${await sideMenu(visit, trail)}
    </div>
    <footer class="colophon"><span>${siteName}</span><a href="${SITEMAP}">Sitemap</a></footer>`;
  const text = htmlDocument(title === undefined ? siteName : `${title} · ${siteName}`, head, body);
  return { type: "text/html", text, status };
}

/** A site that people can join tells them its name, even if they may read nothing of it yet. */
function nameForStrangers(site: Site): string | undefined {
  const name = site.nodes.get(ROOT)?.properties.siteName;
  return signUpModeOf(site) !== "closed" && typeof name === "string" && name !== "" ? name : undefined;
}

export function htmlDocument(title: string, head: HtmlValue, body: Html): string {
  return markupOf(html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <link rel="stylesheet" href="${ASSETS}site.css">
    <link rel="icon" href="data:,">
    ${head}
  </head>
  <body vocab="https://schema.org/">${body}</body>
</html>
`);
}

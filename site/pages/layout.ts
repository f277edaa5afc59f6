import { ROOT } from "../../domain/tree/node.ts";
import { type Html, type HtmlValue, html, markupOf } from "../../editors/rendering/html.ts";
import { inZone } from "../../editors/rendering/times.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { ASSETS, MODERATION_COUNTS, SITE, SITEMAP } from "../addresses.ts";
import { previewBanner, withinPreview } from "../proposals/preview.ts";
import type { Answer, Visit } from "../visit.ts";
import { brandOf } from "./brand.ts";
import { icon } from "./icons.ts";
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
  /** For a form page that has more than a short form on it. */
  readonly isWide?: boolean;
}

export const NO_INDEX = html`<meta name="robots" content="noindex">`;

/** Puts a page between the site's header, menus and footer. */
export async function inLayout(visit: Visit, page: Page): Promise<Answer> {
  const { title, main, head, status, trail = [], words } = page;

  const { site, caller } = visit.reading;
  const brand = brandOf(visit.reading);
  const siteName = brand.name;
  const timeZone = site.people.get(caller.account ?? "")?.timeZone;
  const body = html`<a class="skip" href="#main">Skip to the content</a>
    ${previewBanner(visit)}<header class="masthead">
      <div>
        <a class="brand" href="${SITE}">${brand.logo ? html`<img src="${brand.logo}" alt="">` : icon(brand.icon, "globe")}<bdi>${siteName}</bdi></a>
        <form role="search" action="${SITE}">
          <input type="search" name="q" value="${words}" maxlength="200" placeholder="Search, or type a go word" aria-label="Search">
          <button aria-label="Search">${icon("search")}</button>
        </form>
        ${await memberLinks(visit, trail.at(-1))}
      </div>
      ${await topMenu(visit, trail)}
    </header>
    <div class="columns">
      <main id="main">${breadcrumb(trail)}${main}</main>
      ${await sideMenu(visit, trail)}
    </div>
    <footer class="colophon"><span>${siteName}</span>${site.nodes.get(ROOT)?.properties.publicModeration === true && html`<a href="${MODERATION_COUNTS}">Moderation in numbers</a>`}<a href="${SITEMAP}">Sitemap</a></footer>`;
  const ownHead = html`<link rel="icon" href="${brand.logo ?? "data:,"}">${brand.theme && html`<link rel="stylesheet" href="${brand.theme}">`}
<script type="module" src="${ASSETS}enhance.js"></script>${head}`;
  const text = htmlDocument(title === undefined ? siteName : `${title} · ${siteName}`, ownHead, body);
  return { type: "text/html", text: withinPreview(visit, timeZone ? inZone(text, timeZone) : text), status };
}

export function htmlDocument(title: string, head: HtmlValue, body: Html): string {
  return markupOf(html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <link rel="stylesheet" href="${ASSETS}site.css">
    ${head}
  </head>
  <body vocab="https://schema.org/">${body}</body>
</html>
`);
}

import type { Problem } from "../../api/resources.ts";
import { needsSetUp } from "../../domain/people/joining.ts";
import type { Site } from "../../domain/site.ts";
import { ROOT } from "../../domain/tree/node.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import { SET_UP, SITE, signInUrl } from "../addresses.ts";
import type { Answer, Visit } from "../visit.ts";
import { latestOnFrontPage } from "./front-page.ts";
import type { Page } from "./layout.ts";
import { htmlDocument, inLayout, NO_INDEX } from "./layout.ts";
import { listing } from "./listing.ts";
import { entrances } from "./menus.ts";

/** A page of one heading and a few words. */
export function notice(title: string, body: Html, status?: number): Page {
  return { title, status, main: html`<h1>${title}</h1>${body}` };
}

/** The one page for both what does not exist and what the reader may not see. */
export function missing(visit: Visit): Page {
  const advice =
    visit.reading.caller.account === null
      ? html`If it is for members, <a href="${signInUrl(visit.request.originalUrl)}">sign in</a> and try again.`
      : html`If you should have access, ask the sysop of the area.`;
  const main = html`<h1>There is no such page</h1>
    <p>The address may be mistyped, or the page may be gone. ${advice}</p>
    <p><a href="${SITE}">Go to the home page</a></p>`;
  return { title: "No such page", main, status: 404 };
}

/** The home page of a reader who may not see the root, as a guest on a new site may not. */
export async function closedHome(visit: Visit): Promise<Answer> {
  const open = await entrances(visit.reading);
  if (open.length > 0) {
    const main = html`<h1>Welcome</h1><p class="description">These areas are open to you.</p>${listing(visit, open)}${await latestOnFrontPage(visit)}`;
    return inLayout(visit, { main });
  }
  const main =
    visit.reading.caller.account === null
      ? html`<h1>This site is for members</h1>
        <p><a href="${signInUrl(SITE)}">Sign in</a> to read it.</p>${adviceForOwner(visit.reading.site)}`
      : html`<h1>Nothing is open to you yet</h1><p>Ask the people who run this site for access.</p>`;
  return inLayout(visit, { main, head: NO_INDEX, status: 404 });
}

/** An owner who has chosen who may join has also met the choice of who may read. */
function adviceForOwner(site: Site): Html | undefined {
  if (site.nodes.get(ROOT)?.properties.signUp !== undefined) return undefined;
  const setUp =
    needsSetUp(site) && html`<p><a href="${SET_UP}">Set it up</a> by answering four questions.</p>`;
  return html`<p class="notice"><b>Do you run this site?</b> A new site shows nothing to guests. To publish it, or any
    area of it, open it in the editor and choose <b>File › Make public</b>.</p>${setUp}`;
}

/** It has no menus, since reading those may be the very thing that failed. */
export function problemPage({ title, detail }: Problem): string {
  const main = html`<h1>${title}</h1><p>${detail}</p><p><a href="${SITE}">Go to the home page</a></p>`;
  return htmlDocument(
    title,
    [NO_INDEX, html`<link rel="icon" href="data:,">`],
    html`<div class="columns"><main>${main}</main></div>`,
  );
}

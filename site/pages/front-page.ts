import { listLatest } from "../../api/catching-up/latest.ts";
import { sha256Of } from "../../commands/content.ts";
import { renderFolder } from "../../editors/dirsrv/render-folder.ts";
import { convertOnce } from "../../editors/page/converter.ts";
import { withEmbeds } from "../../editors/page/markdown.ts";
import { type Html, html, trustedHtml } from "../../editors/rendering/html.ts";
import { LATEST } from "../addresses.ts";
import { threadList } from "../boards/thread-list.ts";
import type { Visit } from "../visit.ts";
import { textOf } from "./listing.ts";
import type { OwnPage } from "./own-page.ts";

const THREADS = 10;

export const frontPage: OwnPage = async (visit, root, context) => {
  const welcome = textOf(root.properties.welcome);
  const text = welcome && (await convertOnce(sha256Of(welcome), welcome, "page"));
  const isFirst = context.paging.cursor === undefined;
  const [contents, latest] = await Promise.all([
    renderFolder(root, context),
    isFirst && latestOnFrontPage(visit),
  ]);
  const body = html`${text && isFirst && html`<div class="prose welcome" dir="auto">${trustedHtml(withEmbeds(text, []))}</div>`}
${latest}${latest && html`<h2>Browse</h2>`}${contents.body}`;
  return { ...contents, body };
};

export async function latestOnFrontPage(visit: Visit): Promise<Html | undefined> {
  const { items, next } = await listLatest(visit.reading, { limit: THREADS });
  if (items.length === 0) return undefined;
  const unread = visit.reading.caller.account !== null && html`<a href="${LATEST}?unread=1">Unread</a>`;
  return html`<div class="section-head"><h2>Latest threads</h2>${unread}${next && html`<a href="${LATEST}">See all</a>`}</div>
${threadList(visit, items)}`;
}

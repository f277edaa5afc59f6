import type { Site } from "../../domain/site.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { LineResource } from "../../projections/resources.ts";
import { listLines } from "../../projections/rooms.ts";
import { linkedText, nothingYet } from "../rendering/fragments.ts";
import type { HtmlValue } from "../rendering/html.ts";
import { type Html, html } from "../rendering/html.ts";
import { avatar } from "../rendering/people.ts";
import type { Renderer } from "../rendering/renderer.ts";
import { time } from "../rendering/times.ts";

/** The latest lines, in the order spoken. The next part is the one before them. */
export const renderRoom: Renderer = async (room, { reading, paging }) => {
  const { items, next } = await listLines(reading, openNode(reading, room.id), paging, { newest: true });
  const lines = items.filter(({ text }) => text !== null).reverse();
  const { topic } = room.properties;
  return {
    body: html`${typeof topic === "string" && html`<p class="notice"><b>Topic:</b> <bdi>${topic}</bdi></p>`}
      ${lines.length > 0 ? html`<ol class="lines">${lines.map((line) => renderLine(reading.site, line))}</ol>` : nothingYet("It is quiet here.")}`,
    next,
    data: {
      "@type": "Conversation",
      hasPart: lines.map(({ author, at, text }) => ({
        "@type": "Message",
        author: { "@type": "Person", name: author.displayName },
        dateSent: at,
        text,
      })),
    },
  };
};

export function renderLine(site: Site, { id, author, at, text }: LineResource, actions?: HtmlValue): Html {
  return html`<li id="line-${id}" property="hasPart" typeof="Message">
${avatar(site, { id: author.id, name: author.displayName })}<div>
<b property="author" typeof="Person"><bdi property="name">${author.displayName}</bdi></b> ${time(at, "dateSent")}${actions}
<div class="plain" property="text" dir="auto">${linkedText(text ?? "")}</div>
</div></li>`;
}

import { openNode } from "../../projections/reading/reading.ts";
import type { LineResource } from "../../projections/resources.ts";
import { listLines } from "../../projections/rooms.ts";
import { linkedText, nothingYet, time } from "../rendering/fragments.ts";
import { type Html, html } from "../rendering/html.ts";
import type { Renderer } from "../rendering/renderer.ts";

/** The latest lines, in the order spoken. The next part is the one before them. */
export const renderRoom: Renderer = async (room, { reading, paging }) => {
  const { items, next } = await listLines(reading, openNode(reading, room.id), paging, { newest: true });
  const lines = items.filter(({ text }) => text !== null).reverse();
  const { topic } = room.properties;
  return {
    body: html`${typeof topic === "string" && html`<p class="notice"><b>Topic:</b> ${topic}</p>`}
      ${lines.length > 0 ? html`<ol class="lines">${lines.map(renderLine)}</ol>` : nothingYet("It is quiet here.")}`,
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

function renderLine({ author, at, text }: LineResource): Html {
  return html`<li property="hasPart" typeof="Message">
    <b property="author" typeof="Person"><span property="name">${author.displayName}</span></b>
    ${time(at, "dateSent")}
    <div class="plain" property="text">${linkedText(text ?? "")}</div>
  </li>`;
}

import { enterRoom, presentIn } from "../../api/catching-up/presence.ts";
import { isAboutPost, markNotesRead } from "../../api/notifications/inbox.ts";
import { isRefusal } from "../../domain/refusal.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import { renderLine } from "../../editors/chat/render-room.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { avatar } from "../../editors/rendering/people.ts";
import { openKind, openNode } from "../../projections/reading/reading.ts";
import { listLines } from "../../projections/rooms.ts";
import { permanentUrlOf, SAY, urlOf } from "../addresses.ts";
import { barToPosting } from "../boards/bar-to-posting.ts";
import { form } from "../forms/fields.ts";
import type { FormVisit } from "../forms/form.ts";
import { formPage, goTo } from "../forms/form.ts";
import { onceField, sendCommands } from "../forms/send-commands.ts";
import { reportLink } from "../moderation/report-link.ts";
import type { OwnPage } from "../pages/own-page.ts";
import { isBeingRead } from "../pages/own-page.ts";
import type { Visit } from "../visit.ts";
import { parameter } from "../visit.ts";

const MOST_NEW_LINES = 200;

/** With `after`, the page has only the lines since that one, which is how the script catches up. */
export const roomPage: OwnPage = async (visit, room, { paging }) => {
  const { reading, desk } = visit;
  const { site, caller } = reading;
  const node = openNode(reading, room.id);
  const after = /^\d{1,15}$/.exec(parameter(visit, "after") ?? "")?.[0];
  const { items, next } = after
    ? await listLines(reading, node, { limit: MOST_NEW_LINES }, { after: Number(after) })
    : await listLines(reading, node, paging, { newest: true });
  const lines = after ? items : items.toReversed();
  const isCurrent = paging.cursor === undefined;
  if (caller.account !== null && isCurrent && isBeingRead(visit)) {
    await Promise.all([
      enterRoom(desk, caller.account, room.id),
      markNotesRead(desk, caller.account, (note) => isAboutPost(note) && note.node === room.id),
    ]);
  }

  const here = (await presentIn(reading, room.id)).map(
    ({ id, displayName: name }) => html`<li>${avatar(site, { id, name })}<bdi>${name}</bdi></li>`,
  );
  const shown = lines
    .filter(({ text }) => text !== null)
    .map((line) => renderLine(site, line, reportLink(reading, node, line.author.id, line.id)));
  const { topic } = room.properties;
  const body = html`${typeof topic === "string" && html`<p class="notice"><b>Topic:</b> <bdi>${topic}</bdi></p>`}
<div id="here" class="here">${here.length > 0 && html`<b>Here now</b><ul>${here}</ul>`}</div>
<div id="chat"${isCurrent && html` data-live="${room.id}" data-last="${lines.at(-1)?.id ?? after ?? 0}"${after && next && html` data-more`}`}>
${next && !after && html`<p class="pager"><a class="earlier" href="${urlOf(room, { cursor: next })}" rel="next" vocab="">Earlier lines</a></p>`}
<div role="log" aria-label="Lines"><ol class="lines">${shown}</ol></div>
${shown.length === 0 && nothingYet("It is quiet here.")}</div>
${isCurrent && (barToPosting(visit, node, "chat") ?? sayForm(visit, room.id))}`;
  return { body, data: { "@type": "Conversation" } };
};

function sayForm(visit: Visit | FormVisit, room: NodeId): Html {
  return form(visit, {
    button: "Say",
    action: SAY,
    className: "say",
    hidden: { room, ...onceField(visit) },
    fields: [{ name: "text", label: "Your line", autocomplete: "off" }],
    // The address must differ from the page's own, or the browser would only scroll.
    beside: html`<a class="refresh" href="${permanentUrlOf(room)}#form-text">Refresh</a>`,
  });
}

export const sayPage = formPage({
  path: SAY,
  access: "member",
  writing: "text",
  show(visit) {
    const room = openKind(visit.reading, visit.value("room"), "room");
    const title = subjectOf(room);
    return visit.isSent
      ? { title, main: html`<h1 dir="auto">${title}</h1>${sayForm(visit, room.id)}` }
      : goTo(permanentUrlOf(room.id));
  },
  async submit(visit) {
    const command = { type: "Say", room: visit.value("room"), text: visit.value("text") };
    const result = await sendCommands(visit, [command], command);
    return isRefusal(result) ? result : goTo(`${permanentUrlOf(command.room)}#form-text`);
  },
});

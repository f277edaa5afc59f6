import type { Static } from "typebox";
import { Type } from "typebox";
import { isErasedPerson } from "../../domain/people/whose-words.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import { isOpener, openerOf, threadAround } from "../../domain/threads/thread.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive } from "../../domain/tree/walk.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import { anchorOf } from "../../editors/bbs/render-post.ts";
import { isRemoved } from "../../editors/chat/room-state.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { Time } from "../../projections/resources.ts";
import { caseNoteText, mayBeToldOfCase } from "../moderation/case-notes.ts";
import { mayBeToldOfProposal, proposalNoteText } from "../proposals/proposal-notes.ts";
import type { Note } from "./inbox.ts";
import { NOTIFICATION_TYPES } from "./inbox.ts";

export const NotificationResource = Type.Object(
  {
    id: Type.String(),
    type: Type.Enum([...NOTIFICATION_TYPES]),
    node: Type.String(),
    read: Type.Boolean(),
    at: Time,
    text: Type.String({ description: "One sentence, as plain text." }),
    url: Type.String({ description: "Where it leads on the site, without the origin." }),
  },
  { title: "Notification" },
);
export type NotificationResource = Static<typeof NotificationResource>;

/** Asked when a note is made, and again whenever it is counted, listed or mailed. */
export function mayBeTold(asker: AccessContext, note: Omit<Note, "id" | "position" | "at">): boolean {
  const { site } = asker;
  if (note.type === "case") return mayBeToldOfCase(asker, note);
  const proposal = note.type === "proposal" && site.proposals.get(note.about ?? "");
  if (proposal) return mayBeToldOfProposal(asker, proposal, note);
  const node = site.nodes.get(note.node);
  if (!node || isErasedPerson(site, note.by) || (note.line && isRemoved(site, node.id, note.line)))
    return false;
  return isAlive(site, node) && holds(asker, "observer", node);
}

export async function presentNotes(
  reading: Reading,
  notes: readonly Note[],
): Promise<NotificationResource[]> {
  const { site, vault } = reading;
  const told = notes.filter((note) => mayBeTold(reading, note));
  const subjectIds = told.map(({ node }) => subjectIdOf(site, site.nodes.get(node)));
  const subjects = await vault.texts(subjectIds.filter((id) => id !== undefined));
  return Promise.all(
    told.map(async (note, index) => {
      const { id, type, node, at, read = false } = note;
      const words =
        type === "case"
          ? caseNoteText(note)
          : type === "proposal"
            ? await proposalNoteText(reading, note)
            : aboutPost(site, note, subjects.get(subjectIds[index] ?? "") ?? "");
      return { id, type, node, read, at, ...words };
    }),
  );
}

function subjectIdOf(site: Site, node: Node | undefined): string | undefined {
  return node && isInConversation(node)
    ? (openerOf(site, threadAround(node)) ?? node).content?.subject?.id
    : undefined;
}

function aboutPost(
  site: Site,
  { type, node: id, by = "", line }: Note,
  subject: string,
): { text: string; url: string } {
  const node = site.nodes.get(id) as Node;
  const who = personOf(site, by).displayName;
  const where = `“${subjectOf({ name: line ? node.name : subject })}”`;
  const did =
    type === "reply"
      ? "replied to you in"
      : type === "mention"
        ? "mentioned you in"
        : isOpener(node)
          ? "started"
          : "posted in";
  return { text: `${who} ${did} ${where}`, url: `/site/?node=${id}#${line ? `line-${line}` : anchorOf(id)}` };
}

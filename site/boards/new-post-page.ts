import { startFollowing } from "../../api/catching-up/follows.ts";
import { LONGEST_SUBJECT } from "../../commands/checks/body.ts";
import { isBlank } from "../../domain/plain-text.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import { locate } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import { bylineOf } from "../../editors/bbs/byline.ts";
import { withoutRe } from "../../editors/bbs/render-post.ts";
import { html } from "../../editors/rendering/html.ts";
import { threadWith } from "../../projections/boards/list-messages.ts";
import { firstMessageOf, presentThread } from "../../projections/boards/present-threads.ts";
import { openKind } from "../../projections/reading/reading.ts";
import type { MessageResource } from "../../projections/resources.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { NEW_POST, PROPOSAL, permanentUrlOf, postUrlOf, withQuery } from "../addresses.ts";
import { FILES_FIELD, form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { onceField, sendCommands } from "../forms/send-commands.ts";
import { trailOf } from "../pages/menus.ts";
import type { Visit } from "../visit.ts";
import { barToPosting } from "./bar-to-posting.ts";
import { bodyField, keptUploads, messageNamed, postBesideForm, subjectField, uploadsOf } from "./composer.ts";

/** Starts a thread on `board`, or with `replyTo` answers a post. */
export const newPostPage = formPage({
  path: NEW_POST,
  access: "member",
  writing: "body",
  takesFiles: true,
  async show(visit) {
    const { original, board } = await placeOf(visit);
    const thread = original && threadWith(visit.reading, original.id);
    const isClosed =
      thread !== undefined && visit.reading.site.nodes.get(thread.id)?.properties.closed === true;
    const title = original ? "Reply" : "New thread";
    const quotation =
      original?.body && visit.value("quote") ? quoted(visit, original, original.body) : undefined;
    const composer = form(visit, {
      button: original ? "Post reply" : "Post thread",
      className: "composer",
      takesFiles: true,
      hidden: {
        replyTo: original?.id,
        board: board.id,
        ...(visit.isSent ? { once: visit.value("once") } : onceField(visit)),
      },
      fields: [
        !original && subjectField(),
        bodyField(original ? "Your reply" : "Message", quotation),
        await keptUploads(visit),
        FILES_FIELD,
      ],
      beside: html`<a href="${original ? postUrlOf(original.id) : permanentUrlOf(board.id)}">Cancel</a>`,
    });
    const bar = visit.isSent ? undefined : barToPosting(visit, board, "post", { isClosed });
    const main = html`<h1>${title}</h1>${original && !quotation && (await postBesideForm(visit, original))}${bar ?? composer}`;
    return { title, main, isWide: true, trail: await trailOf(visit.reading, board) };
  },
  async submit(visit) {
    const { value, reading } = visit;
    const { original, board } = await placeOf(visit);
    const uploads = await uploadsOf(visit);
    if (!original && isBlank(value("subject"))) return invalid("subject", "Give the thread a subject.");
    if (isBlank(value("body")) && uploads.length === 0) return invalid("body", "Write something first.");

    const thread = original && threadWith(reading, original.id);
    const threadSubject = thread && (await presentThread(reading, thread))?.subject;
    const subject = original
      ? `Re: ${withoutRe(threadSubject ?? original.name)}`.slice(0, LONGEST_SUBJECT)
      : value("subject");
    const post = {
      type: "PostMessage",
      board: board.id,
      subject,
      body: value("body"),
      format: "markdown",
      replyTo: original?.id,
    };
    const result = await sendCommands(
      visit,
      [{ ...post, attachments: uploads.map(({ id }) => id) }],
      [post, uploads.map(({ sha256 }) => sha256)],
    );
    if (isRefusal(result)) return result;
    if (result.held) return goTo(withQuery(PROPOSAL, { id: String(result.proposal) }));
    if (result.id === undefined)
      return goTo(thread ? permanentUrlOf(thread.id, { page: LAST_PAGE }) : permanentUrlOf(board.id));
    if (!original) await startFollowing(visit.desk, visit.caller.account, String(result.id));
    return goTo(postUrlOf(String(result.id)));
  },
});

const LAST_PAGE = "999999999";

/** A reply goes where its thread is now, which may not be where it was when the form was shown. */
async function placeOf(visit: MemberVisit): Promise<{ original?: MessageResource; board: Node }> {
  const { reading, value } = visit;
  if (!value("replyTo")) return { board: openKind(reading, value("board"), "board") };
  // If the post has been deleted meanwhile, the reply still belongs to its thread.
  const thread =
    visit.isSent && !locate(reading, value("replyTo")) ? threadWith(reading, value("replyTo")) : undefined;
  const original = await messageNamed(
    visit,
    (thread && (await firstMessageOf(reading, thread))) ?? value("replyTo"),
  );
  return { original, board: openKind(reading, original.parent ?? "", "board") };
}

function quoted({ reading }: Visit, original: MessageResource, text: string): string {
  const name = bylineOf(reading, original).author.name.replace(/[\\[\]*_`<>]/g, "\\$&");
  const lines = [`[${name}](${postUrlOf(original.id)}) wrote:`, "", ...text.trim().split(/\r?\n/)];
  return `${lines.map((line) => `> ${line}`.trimEnd()).join("\n")}\n\n`;
}

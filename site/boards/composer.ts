// The fields that the forms for a new thread, a reply and an edit share.

import { findUpload, LONGEST_SUBJECT } from "../../commands/checks/body.ts";
import type { ContentInfo } from "../../commands/ports/vault.ts";
import { isRefusal, notFound, orThrow } from "../../domain/refusal.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { locate } from "../../domain/tree/locate.ts";
import { renderPost } from "../../editors/bbs/render-post.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { withBodies } from "../../projections/boards/list-messages.ts";
import { nodesById } from "../../projections/catalog.ts";
import type { MessageResource, ThreadResource } from "../../projections/resources.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { NEW_POST } from "../addresses.ts";
import type { Field } from "../forms/fields.ts";
import { FILES_FIELD, form } from "../forms/fields.ts";
import { onceField } from "../forms/send-commands.ts";
import { contextOf } from "../render-node.ts";
import type { Visit } from "../visit.ts";

export function subjectField(initial?: string): Field {
  return { name: "subject", label: "Subject", initial, maxLength: LONGEST_SUBJECT, autocomplete: "off" };
}

export function bodyField(label: string, initial?: string, { isMarkdown = true } = {}): Field {
  const hint = isMarkdown
    ? "Markdown works: **bold**, *italic*, `code`, > quotation. Call somebody with @login."
    : "This post is plain text.";
  return { name: "body", label, type: "textarea", initial, hint };
}

export function replyForm(visit: Visit, thread: ThreadResource): Html {
  return form(visit, {
    button: "Post reply",
    action: NEW_POST,
    className: "composer",
    takesFiles: true,
    hidden: { replyTo: thread.first.id, board: thread.board, ...onceField(visit) },
    fields: [bodyField("Your reply"), FILES_FIELD],
  });
}

/** The files that came with the form now, and those that came when it was sent before and refused. */
export async function uploadsOf(visit: MemberVisit): Promise<ContentInfo[]> {
  const { vault, rules, replica } = visit.desk;
  const context = { ...rules, site: replica.site, caller: visit.caller };
  const earlier = await Promise.all(visit.values("upload").map((id) => findUpload(context, vault, id)));
  return [...earlier.filter((one): one is ContentInfo => !isRefusal(one)), ...visit.uploads];
}

/** A browser cannot be given its files back, so a form that is shown again names the uploads that they became. */
export async function keptUploads(visit: MemberVisit): Promise<Html> {
  const uploads = await uploadsOf(visit);
  return fileChoices(
    "Attached",
    "upload",
    uploads.map(({ id, fileName }) => ({ value: id, fileName, isTicked: true })),
  );
}

export function fileChoices(
  legend: string,
  name: string,
  files: readonly { value: string; fileName?: string; isTicked: boolean }[],
): Html {
  const boxes = files.map(
    ({ value, fileName = "File", isTicked }) =>
      html`<label class="choice"><input type="checkbox" name="${name}" value="${value}"${isTicked && html` checked`}><bdi>${fileName}</bdi></label>`,
  );
  return html`${boxes.length > 0 && html`<fieldset><legend>${legend}</legend>${boxes}</fieldset>`}`;
}

export async function messageNamed({ reading }: Visit, id: string): Promise<MessageResource> {
  const [node] = isInConversation(locate(reading, id) ?? {}) ? await nodesById(reading, [id]) : [];
  const [message] = node ? await withBodies(reading, [node]) : [];
  return orThrow(message ?? notFound("post"));
}

/** The post that a form is about, to be read beside it. */
export async function postBesideForm(visit: Visit, message: MessageResource): Promise<Html> {
  return html`<ol class="messages">${await renderPost(message, contextOf(visit, { paging: { limit: 1 } }), {})}</ol>`;
}

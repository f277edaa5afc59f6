import { MARKDOWN } from "../../commands/checks/body.ts";
import { sha256Of } from "../../commands/content.ts";
import { isBlank } from "../../domain/plain-text.ts";
import { invalid, isRefusal, orThrow, refuse } from "../../domain/refusal.ts";
import { needToEdit } from "../../domain/rights/actions.ts";
import { isOpener } from "../../domain/threads/thread.ts";
import { isAttachmentSlot } from "../../editors/bbs/attachments.ts";
import { html } from "../../editors/rendering/html.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { EDIT_POST, PROPOSAL, postUrlOf, withQuery } from "../addresses.ts";
import { FILES_FIELD, form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import { trailOf } from "../pages/menus.ts";
import {
  bodyField,
  fileChoices,
  keptUploads,
  messageNamed,
  postBesideForm,
  subjectField,
  uploadsOf,
} from "./composer.ts";

export const editPostPage = formPage({
  path: EDIT_POST,
  access: "member",
  writing: "body",
  takesFiles: true,
  async show(visit) {
    const { reading, isSent, refusal } = visit;
    const message = await messageNamed(visit, visit.value("post"));
    const node = openNode(reading, message.id);
    orThrow(needToEdit(reading, node));
    const isMarkdown = message.content?.body?.mediaType === MARKDOWN;
    const files = Object.entries(message.content ?? {})
      .filter(([slot]) => isAttachmentSlot(slot))
      .map(([value, { fileName }]) => ({
        value,
        fileName,
        isTicked: visit.values("remove").includes(value),
      }));
    const isOvertaken = refusal?.code === "conflict";
    const composer = form(visit, {
      button: "Save",
      className: isMarkdown ? "composer" : "composer plain-text",
      takesFiles: true,
      hidden: {
        post: message.id,
        board: node.parent ?? undefined,
        basis: isSent && !isOvertaken ? visit.value("basis") : wordingOf(message),
      },
      fields: [
        isOpener(node) && subjectField(message.name),
        bodyField("Message", message.body ?? "", { isMarkdown }),
        fileChoices("Remove", "remove", files),
        await keptUploads(visit),
        FILES_FIELD,
      ],
      beside: html`<a href="${postUrlOf(message.id)}">Cancel</a>`,
    });
    const main = html`<h1>Edit post</h1>${isOvertaken && (await postBesideForm(visit, message))}${composer}`;
    return { title: "Edit post", main, isWide: true, trail: await trailOf(reading, message) };
  },
  async submit(visit) {
    const { value, values } = visit;
    const message = await messageNamed(visit, value("post"));
    const node = message.id;
    const [subject = message.name] = values("subject");
    if (subject !== message.name && isBlank(subject)) return invalid("subject", "Give the thread a subject.");
    const isSame = subject === message.name && value("body") === message.body?.replaceAll("\r\n", "\n");
    if (!isSame && value("basis") !== wordingOf(message)) {
      return refuse(
        "conflict",
        "This post has been changed meanwhile, as shown above. Save again to replace that.",
      );
    }
    // The files of a form that is sent twice are there already.
    const present = Object.entries(message.content ?? {}).filter(
      ([slot]) => !values("remove").includes(slot),
    );
    const isRepeat = isSame && value("basis") !== wordingOf(message);
    const add = (await uploadsOf(visit))
      .filter(({ fileName }) => !(isRepeat && present.some(([, file]) => file.fileName === fileName)))
      .map(({ id }) => id);
    const result = await sendCommands(visit, [
      ...(subject === message.name ? [] : [{ type: "RenameNode", node, name: subject }]),
      ...(add.length + values("remove").length > 0
        ? [{ type: "SetAttachments", node, add, remove: values("remove") }]
        : []),
      ...(isSame ? [] : [{ type: "SetContent", node, body: value("body") }]),
    ]);
    if (isRefusal(result)) return result;
    return goTo(result.held ? withQuery(PROPOSAL, { id: String(result.proposal) }) : postUrlOf(node));
  },
});

/** Differs once a post has other words or files, but not when it is only pinned or moved. */
function wordingOf({ name, content }: NodeResource): string {
  return sha256Of(JSON.stringify([name, content])).slice(0, 16);
}

import { isRefusal, orThrow } from "../../domain/refusal.ts";
import { needToDelete } from "../../domain/rights/actions.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { locate } from "../../domain/tree/locate.ts";
import { html } from "../../editors/rendering/html.ts";
import { threadWith } from "../../projections/boards/list-messages.ts";
import { openNode } from "../../projections/reading/reading.ts";
import { DELETE_POST, permanentUrlOf, postUrlOf } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import { trailOf } from "../pages/menus.ts";
import { messageNamed, postBesideForm } from "./composer.ts";

export const deletePostPage = formPage({
  path: DELETE_POST,
  access: "member",
  async show(visit) {
    const message = await messageNamed(visit, visit.value("post"));
    orThrow(needToDelete(visit.reading, openNode(visit.reading, message.id)));
    const main = html`<h1>Delete this post?</h1>${await postBesideForm(visit, message)}
<p>The replies to it stay. A sysop can bring it back from the trash.</p>
${form(visit, {
  button: "Delete post",
  isDangerous: true,
  hidden: { post: message.id, board: message.parent ?? undefined },
  beside: html`<a href="${postUrlOf(message.id)}">Cancel</a>`,
})}`;
    return { title: "Delete this post?", main, isWide: true, trail: await trailOf(visit.reading, message) };
  },
  async submit(visit) {
    const { reading, value } = visit;
    // Sent a second time, it finds the post gone, which is what was wanted.
    const result =
      isInConversation(locate(reading, value("post")) ?? {}) &&
      (await sendCommands(visit, [{ type: "DeleteNode", node: value("post") }]));
    return isRefusal(result)
      ? result
      : goTo(permanentUrlOf(threadWith(reading, value("post"))?.id ?? value("board")));
  },
});

import { isUnderReview } from "../../commands/checks/review.ts";
import { suspensionAt } from "../../domain/moderation/suspension.ts";
import { forbidden, invalid, isRefusal, Refused, refuse } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import { locate } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { PROPOSAL, permanentUrlOf, SUGGEST, withQuery } from "../addresses.ts";
import { barToPosting } from "../boards/bar-to-posting.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import { icon } from "../pages/icons.ts";
import { trailOf } from "../pages/menus.ts";
import type { Visit } from "../visit.ts";
import { textDifference } from "./differences.ts";

/** For the footer of a page whose text the reader could not simply edit. */
export function suggestLink({ reading, preview }: Visit, { id }: NodeResource): Html | undefined {
  const node = preview ? undefined : locate(reading, id);
  if (!node || !takesSuggestions(reading, node) || suspensionAt(reading, node, new Date().toISOString()))
    return undefined;
  const edit = { type: "ContentSet", node: id, slot: "body", from: null, to: null } as const;
  const mayEdit = holds(reading, "sysop", node) && !isUnderReview(reading, edit);
  return mayEdit
    ? undefined
    : html`<a href="${withQuery(SUGGEST, { page: id })}">${icon("pencil")}Suggest an edit</a>`;
}

function takesSuggestions(reading: Reading, node: Node): boolean {
  return (
    reading.kinds.get(node.kind)?.body?.type === "text" &&
    !belongsToWriter(node) &&
    holds(reading, "user", node)
  );
}

async function pageToEdit({
  reading,
  value,
}: MemberVisit): Promise<{ node: Node; basis: string; text: string }> {
  const node = openNode(reading, value("page"));
  if (!takesSuggestions(reading, node))
    throw new Refused(forbidden("You can suggest edits to pages where you may take part."));
  const basis = node.content?.body?.id ?? "none";
  return { node, basis, text: (await reading.vault.texts([basis])).get(basis) ?? "" };
}

export const suggestPage = formPage({
  path: SUGGEST,
  access: "member",
  writing: "text",
  async show(visit) {
    const { node, basis, text } = await pageToEdit(visit);
    const isOvertaken = visit.refusal?.code === "conflict";
    const bar = visit.isSent ? undefined : barToPosting(visit, node, "suggest edits");
    const main = html`<h1>Suggest an edit</h1><p>A sysop will look at it, and you will be told what they decide.</p>
${isOvertaken && textDifference(text, visit.value("text"))}
${
  bar ??
  form(visit, {
    button: "Send suggestion",
    className: "long-text",
    hidden: { page: node.id, basis: visit.isSent && !isOvertaken ? visit.value("basis") : basis },
    fields: [
      { name: "text", label: "The page's text", type: "textarea", initial: text, hint: "It is Markdown." },
      { name: "title", label: "What did you change?", maxLength: 200 },
    ],
    beside: html`<a href="${permanentUrlOf(node.id)}">Cancel</a>`,
  })
}`;
    return { title: "Suggest an edit", main, isWide: true, trail: await trailOf(visit.reading, node) };
  },
  async submit(visit) {
    const { value } = visit;
    const { node, basis, text } = await pageToEdit(visit);
    if (value("basis") !== basis)
      return refuse(
        "conflict",
        "The page has been changed meanwhile. Above is what your text would now change in it. Check that, and send it again.",
      );
    if (value("text").trim() === text.replaceAll("\r\n", "\n").trim())
      return invalid("text", "The text is as it was.");
    const proposal = {
      type: "Propose",
      title: value("title"),
      commands: [{ type: "SetContent", node: node.id, body: value("text") }],
    };
    const result = await sendCommands(visit, [proposal], [proposal, basis]);
    return isRefusal(result) ? result : goTo(withQuery(PROPOSAL, { id: String(result.id) }));
  },
});

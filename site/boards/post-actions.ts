import { writerOf } from "../../domain/people/whose-words.ts";
import { needToDelete, needToEdit } from "../../domain/rights/actions.ts";
import type { PostParts } from "../../editors/bbs/render-post.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import type { Query } from "../addresses.ts";
import { DELETE_POST, EDIT_POST, NEW_POST, withQuery } from "../addresses.ts";
import { reportLink } from "../moderation/report-link.ts";
import type { Visit } from "../visit.ts";

/** The links under a post, for a reader who is signed in. */
export function postActions(
  { reading, preview }: Visit,
  { id: post, author, textLength }: PostParts,
  { mayReply }: { readonly mayReply: boolean },
): Html | undefined {
  const node = reading.site.nodes.get(post);
  if (!node || preview || reading.caller.account === null) return undefined;
  const link = (path: string, query: Query, label: string): Html =>
    html`<a href="${withQuery(path, query)}">${label}</a>`;
  return html`<footer>${mayReply && link(NEW_POST, { replyTo: post }, "Reply")}
${mayReply && Boolean(textLength) && link(NEW_POST, { replyTo: post, quote: "1" }, "Quote")}
${mayReply && textLength !== undefined && !needToEdit(reading, node) && link(EDIT_POST, { post }, "Edit")}
${!needToDelete(reading, node) && link(DELETE_POST, { post }, "Delete")}
${writerOf(node) === reading.caller.account && link("/api/v1/receipts", { node: post }, "Receipt")}
${reportLink(reading, node, author)}</footer>`;
}

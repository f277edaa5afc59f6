import type { JsonObject } from "../../domain/json.ts";
import { holds } from "../../domain/rights/access.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { entryOf } from "../../domain/tree/node.ts";
import { parentOf } from "../../domain/tree/walk.ts";
import { cursorAt } from "../../projections/reading/paging.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { List, MessageResource, NodeResource } from "../../projections/resources.ts";
import { listMessages } from "../../projections/threads.ts";
import { fileLink, linkedText, time } from "../rendering/fragments.ts";
import { type Html, html } from "../rendering/html.ts";
import type { RenderContext, Renderer } from "../rendering/renderer.ts";

/** A message and the rest of its thread, so that a reply's address finds it however long the thread is. */
export const renderMessage: Renderer = async (message, context) => {
  const { items, next, first } = await threadFrom(message, context);
  const own = items.find(({ id }) => id === message.id);
  const isReply = first !== undefined && first.id !== message.id;
  return {
    body: html`${isReply && html`<p class="notice">From the thread <a href="${context.urlOf(first)}">${subjectOf(first)}</a>.</p>`}
      <ol class="messages">${items.map((item) => renderOne(item, message, context))}</ol>`,
    next,
    data: {
      "@type": "DiscussionForumPosting",
      ...(own && termsOf(own)),
      comment: items
        .filter((item) => item !== own)
        .map((item) => ({ "@type": "Comment", "@id": context.urlOf(item), ...termsOf(item) })),
    },
  };
};

async function threadFrom(
  message: NodeResource,
  { reading, paging }: RenderContext,
): Promise<List<MessageResource> & { first?: NodeResource }> {
  const board = parentOf(reading.site, openNode(reading, message.id));
  if (!board || !holds(reading, "observer", board)) {
    // A message may carry a token of its own, and be open to somebody to whom its board is not.
    const id = message.content?.body?.id ?? "";
    return { items: [{ ...message, body: (await reading.vault.texts([id])).get(id) ?? null }], next: null };
  }
  const thread = threadOf(message);
  if (thread === message.id) return listMessages(reading, board, thread, paging);
  const cursor = paging.cursor ?? cursorAt(entryOf(message.id) - 1);
  const [first] = (await listMessages(reading, board, thread, { limit: 1 })).items;
  return { ...(await listMessages(reading, board, thread, { ...paging, cursor })), first };
}

function renderOne(message: MessageResource, page: NodeResource, context: RenderContext): Html {
  const { author, published } = bylineOf(message);
  const url = context.urlOf(message);
  const isNewSubject = withoutRe(message.name) !== withoutRe(page.name);
  const files = Object.entries(message.content ?? {})
    .filter(([slot]) => slot !== "body")
    .map(([slot, file]) => fileLink(message, slot, file, context));
  return html`<li${message.id !== page.id && html` property="comment" typeof="Comment" resource="${url}"`}>
    <header>
      <b property="author" typeof="Person"><span property="name">${author}</span></b>
      <a href="${url}">${time(published, "datePublished")}</a>
    </header>
    ${isNewSubject && html`<h2 property="name">${subjectOf(message)}</h2>`}
    <div class="plain" property="text">${messageText(message.body)}</div>
    ${files.length > 0 && html`<p class="files">${files}</p>`}
  </li>`;
}

function termsOf(message: MessageResource): JsonObject {
  const { author, published } = bylineOf(message);
  return { author: { "@type": "Person", name: author }, datePublished: published, text: message.body };
}

function withoutRe(subject: string): string {
  return subject.replace(/^(re:\s*)+/i, "");
}

export function subjectOf({ name }: NodeResource): string {
  return name || "(no subject)";
}

export function messageText(body: string | null | undefined): Html {
  return typeof body === "string" ? linkedText(body) : html`<em>The text is not available.</em>`;
}

/** An imported message keeps the date on which it was first sent. */
export function bylineOf(message: NodeResource): { author: string; published: string } {
  const { date } = message.properties;
  return {
    author: message.author ?? message.createdByName,
    published: typeof date === "string" ? date : message.createdAt,
  };
}

import type { JsonObject } from "../../domain/json.ts";
import { listMessages, pagingFrom, threadWith } from "../../projections/boards/list-messages.ts";
import { presentThread, threadAsNode } from "../../projections/boards/present-threads.ts";
import type { List, MessageResource, NodeResource } from "../../projections/resources.ts";
import { fileLink, linkedText, time } from "../rendering/fragments.ts";
import { type Html, html } from "../rendering/html.ts";
import type { RenderContext, Renderer } from "../rendering/renderer.ts";

/** A message and the rest of its thread, so that a reply's address finds it however long the thread is. */
export const renderMessage: Renderer = async (message, context) => {
  const { items, next, head } = await threadFrom(message, context);
  const own = items.find(({ id }) => id === message.id);
  return {
    body: html`${head && html`<p class="notice">From the thread <a href="${context.urlOf(head)}">${subjectOf(head)}</a>.</p>`}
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

/** `head` is the thread's own page, if this is another. */
async function threadFrom(
  message: NodeResource,
  { reading, paging }: RenderContext,
): Promise<List<MessageResource> & { head?: NodeResource }> {
  const thread = threadWith(reading, message.id);
  if (!thread) {
    // A message may carry a token of its own, and be open to somebody to whom its board is not.
    const id = message.content?.body?.id ?? "";
    return { items: [{ ...message, body: (await reading.vault.texts([id])).get(id) ?? null }], next: null };
  }
  if (thread.id === message.id) return listMessages(reading, thread, paging);
  const resource = await presentThread(reading, thread);
  const head = resource && threadAsNode(reading, resource);
  return {
    ...(await listMessages(reading, thread, pagingFrom(paging, message.id))),
    head: head?.id === message.id ? undefined : head,
  };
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

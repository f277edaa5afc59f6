import type { JsonObject } from "../../domain/json.ts";
import { listMessages, pagingFrom, threadWith, withBodies } from "../../projections/boards/list-messages.ts";
import { presentThread, threadAsNode } from "../../projections/boards/present-threads.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { List, MessageResource, NodeResource } from "../../projections/resources.ts";
import { html } from "../rendering/html.ts";
import type { RenderContext, Renderer } from "../rendering/renderer.ts";
import { asShown, bylineOf, subjectOf } from "./byline.ts";
import { renderPost } from "./render-post.ts";

/** A message and the rest of its thread, so that a reply's address finds it however long the thread is. */
export const renderMessage: Renderer = async (message, context) => {
  const { items, next, head } = await threadFrom(message, context);
  const own = items.find(({ id }) => id === message.id);
  const posts = await Promise.all(items.map((item) => renderPost(item, context, { page: message })));
  return {
    body: html`${head && html`<p class="notice">From the thread <a href="${context.urlOf(head)}">${subjectOf(head)}</a>.</p>`}
<ol class="messages">${posts}</ol>`,
    next,
    data: {
      "@type": "DiscussionForumPosting",
      ...(own && termsOf(context.reading, own)),
      comment: items
        .filter((item) => item !== own)
        .map((item) => ({
          "@type": "Comment",
          "@id": context.urlOf(item),
          ...termsOf(context.reading, item),
        })),
    },
  };
};

/** The thread from this message on. If the message is a reply, `head` is the node whose page shows the whole thread. */
async function threadFrom(
  message: NodeResource,
  { reading, paging }: RenderContext,
): Promise<List<MessageResource> & { head?: NodeResource }> {
  const thread = threadWith(reading, message.id);
  if (!thread) {
    // A message may carry a token of its own, and be open to somebody to whom its board is not.
    return { items: await withBodies(reading, [message]), next: null };
  }
  if (thread.id === message.id) return listMessages(reading, thread, paging);
  const resource = await presentThread(reading, thread);
  const head = resource && threadAsNode(reading, resource);
  return {
    ...(await listMessages(reading, thread, pagingFrom(paging, message.id))),
    head: head?.id === message.id ? undefined : head,
  };
}

function termsOf(reading: Reading, message: MessageResource): JsonObject {
  const { author, published } = bylineOf(reading, message);
  const text = message.body && asShown(reading, message, message.body);
  return { author: { "@type": "Person", name: author.name }, datePublished: published, text };
}

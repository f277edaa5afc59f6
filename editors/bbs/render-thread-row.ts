import { counted } from "../../domain/wording.ts";
import { threadAsNode } from "../../projections/boards/present-threads.ts";
import type { ThreadResource } from "../../projections/resources.ts";
import { type Html, html } from "../rendering/html.ts";
import { avatar } from "../rendering/people.ts";
import type { RenderContext } from "../rendering/renderer.ts";
import { time } from "../rendering/times.ts";
import { bylineOf, subjectOf } from "./byline.ts";

export interface ThreadRowSetting {
  /** How many of its posts the reader has not read, and the address of the first. */
  readonly unread?: { readonly count: number; readonly url: string };
  /** In a list of several boards' threads. Such a list is no part of the node whose page it is on. */
  readonly board?: string;
}

export function renderThreadRow(
  thread: ThreadResource,
  { urlOf, reading }: RenderContext,
  { unread, board }: ThreadRowSetting = {},
): Html {
  const { messages, pinned, closed, lastPostAt } = thread;
  const first = threadAsNode(reading, thread);
  const url = urlOf(first);
  const { author } = bylineOf(reading, first);
  const isPart = board === undefined;
  return html`<li${isPart && html` property="hasPart" typeof="DiscussionForumPosting" resource="${url}"`}${unread && html` class="unread"`}>
${avatar(reading.site, author)}<div>
<a href="${url}" dir="auto">${isPart ? html`<span property="name">${subjectOf(first)}</span>` : subjectOf(first)}</a>
${pinned && html`<span class="tag">Pinned</span>`}${closed && html`<span class="tag">Closed</span>`}
<small><bdi>${author.name}</bdi>${board && html` in <bdi>${board}</bdi>`} · last post ${time(lastPostAt)}</small>
</div><div class="counts">${unread && html`<a class="badge" href="${unread.url}">${unread.count.toLocaleString("en")} unread</a>`}<small>${counted(messages - 1, "reply", "replies")}</small></div>
</li>`;
}

import { markOf } from "../../api/catching-up/mark-list.ts";
import { markRead, readMarksOf, unreadIn } from "../../api/catching-up/read-marks.ts";
import type { Note } from "../../api/notifications/inbox.ts";
import { inboxOf, isAboutPost, markNotesRead } from "../../api/notifications/inbox.ts";
import { invalid, orThrow } from "../../domain/refusal.ts";
import type { Thread } from "../../domain/threads/thread.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { entryOf } from "../../domain/tree/node.ts";
import { type PostParts, postItem } from "../../editors/bbs/render-post.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { threadWith } from "../../projections/boards/list-messages.ts";
import { presentThread, threadAsNode } from "../../projections/boards/present-threads.ts";
import { countBefore, messagesAt } from "../../projections/boards/thread-pages.ts";
import { keyAt } from "../../projections/reading/paging.ts";
import { openNode } from "../../projections/reading/reading.ts";
import { FIRST_UNREAD, permanentUrlOf, urlOf, withQuery } from "../addresses.ts";
import { followButton } from "../catching-up/follow-page.ts";
import type { OwnPage } from "../pages/own-page.ts";
import { isBeingRead } from "../pages/own-page.ts";
import type { Visit } from "../visit.ts";
import { parameter } from "../visit.ts";
import { barToPosting } from "./bar-to-posting.ts";
import { replyForm } from "./composer.ts";
import { postActions } from "./post-actions.ts";
import { sharedPosts } from "./shared-posts.ts";

export const POSTS_A_PAGE = 20;

/** One numbered page of a thread. The address of a reply gives the page that the reply is on. */
export const threadPage: OwnPage = async (visit, asked, context) => {
  const { reading, desk } = visit;
  const place = threadWith(reading, asked.id);
  const thread = place && (await presentThread(reading, place));
  if (!thread) return undefined;
  const head = threadAsNode(reading, thread);
  const board = openNode(reading, thread.board);
  const pages = Math.ceil(thread.messages / POSTS_A_PAGE);
  const page = Math.min(
    pages,
    await pageAskedFor(visit, thread, asked.id === head.id ? undefined : asked.id),
  );
  const { account } = reading.caller;
  const [messages, marks, follow, inbox] = await Promise.all([
    messagesAt(reading, thread, (page - 1) * POSTS_A_PAGE, POSTS_A_PAGE).then((ids) =>
      sharedPosts(visit, context, head, ids),
    ),
    readMarksOf(reading),
    followButton(visit, thread.id, "Follow"),
    account === null ? undefined : inboxOf(reading.vault.records, account),
  ]);
  const unread = await unreadIn(reading, marks, thread);
  const bar = barToPosting(visit, board, "reply", { isClosed: thread.closed });
  const isNew = ({ id }: PostParts): boolean =>
    unread.count > 0 && unread.after > 0 && entryOf(id) > unread.after;
  const posts = messages.map((message) =>
    postItem(message, {
      isSought: message.id === asked.id && message.id !== head.id,
      marks: isNew(message) && html`<span class="badge">New</span>`,
      actions: postActions(visit, message, { mayReply: !bar }),
    }),
  );

  const last = messages.at(-1);
  visit.inbox = inbox;
  if (account !== null && last && isBeingRead(visit)) {
    const shown = new Set(messages.map(({ id }) => id));
    const isShown = (note: Note): boolean => !note.read && shown.has(note.node) && isAboutPost(note);
    const isFurther = marks && markOf(marks, thread.id) < entryOf(last.id);
    [visit.inbox] = await Promise.all([
      inbox?.notes.some(isShown) ? markNotesRead(desk, account, isShown) : inbox,
      isFurther && markRead(desk, account, thread.id, entryOf(last.id), marks),
    ]);
  }

  const urlOfPage = (number: number): string =>
    urlOf(head, { page: number > 1 ? String(number) : undefined });
  const goesOn = unread.count > 0 && unread.after > 0 && last && entryOf(last.id) <= unread.after;
  const body = html`<div class="actions">${follow}
${goesOn && html`<a class="button plain" href="${withQuery(FIRST_UNREAD, { thread: thread.id })}">First unread post</a>`}
${thread.pinned && html`<span class="tag">Pinned</span>`}${thread.closed && html`<span class="tag">Closed</span>`}</div>
<div id="posts"${account !== null && !visit.preview && html` data-live="${board.id}" data-thread="${thread.id}" data-source="${permanentUrlOf(thread.id, { page: String(page) })}"`}>
<ol class="messages">${posts}</ol>${numberedPager(page, pages, urlOfPage)}</div>
${bar ?? replyForm(visit, thread)}`;
  return {
    node: head,
    body,
    head: html`<link rel="canonical" href="${urlOfPage(page)}">`,
    data: { "@type": "DiscussionForumPosting" },
  };
};

/** An address from before threads had numbered pages has a cursor. */
async function pageAskedFor(visit: Visit, thread: Thread, sought: NodeId | undefined): Promise<number> {
  const page = parameter(visit, "page");
  if (page !== undefined)
    return /^[1-9]\d{0,8}$/.test(page)
      ? Number(page)
      : orThrow<number>(invalid("page", "A page is a whole number, from 1."));
  const after = keyAt(parameter(visit, "cursor"), "number");
  const entry = after === undefined ? sought && entryOf(sought) : after + 1;
  return entry ? Math.floor((await countBefore(visit.reading, thread, entry)) / POSTS_A_PAGE) + 1 : 1;
}

function numberedPager(page: number, pages: number, urlOfPage: (page: number) => string): Html | undefined {
  if (pages < 2) return undefined;
  const numbers = [...new Set([1, page - 1, page, page + 1, pages])].filter(
    (number) => number >= 1 && number <= pages,
  );
  const links = numbers.map(
    (number, index) =>
      html`${number - (numbers[index - 1] ?? 0) > 1 && html`<span>…</span>`}<a href="${urlOfPage(number)}" aria-label="Page ${number}"${number === page && html` aria-current="page"`}>${number}</a>`,
  );
  return html`<nav class="pager numbered" aria-label="Pages">${links}${page < pages && html`<a href="${urlOfPage(page + 1)}" rel="next" vocab="">Next page</a>`}</nav>`;
}

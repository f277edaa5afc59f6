import { isShownAsPicture } from "../../commands/uploads/pictures.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { isBlank } from "../../domain/plain-text.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { MessageResource, NodeResource } from "../../projections/resources.ts";
import { fileLink } from "../rendering/fragments.ts";
import { type Html, type HtmlValue, html, inOnePiece } from "../rendering/html.ts";
import type { Author } from "../rendering/people.ts";
import { authorLink, avatar } from "../rendering/people.ts";
import type { RenderContext } from "../rendering/renderer.ts";
import { time, timeText } from "../rendering/times.ts";
import { bylineOf, subjectOf } from "./byline.ts";
import { messageText } from "./message-text.ts";

/** What does not depend on which member reads a post. */
export interface PostParts {
  readonly id: NodeId;
  readonly author: AccountId | undefined;
  /** Nothing, if its text has been erased. */
  readonly textLength: number | undefined;
  readonly attributes: Html;
  readonly byline: Html;
  readonly content: Html;
}

export interface PostSetting {
  /** The reader came for this very post, so the browser goes to it. */
  readonly isSought?: boolean;
  /** What the site puts above the text, and below it. */
  readonly marks?: HtmlValue;
  readonly actions?: HtmlValue;
}

export function anchorOf(message: NodeId): string {
  return `post-${message}`;
}

/** One message as an item of a list. `page` is the message whose page this is. The others are comments on it. */
export async function renderPost(
  message: MessageResource,
  context: RenderContext,
  { page }: { readonly page?: NodeResource },
): Promise<Html> {
  return postItem(await partsOfPost(message, context, page), {});
}

export function postItem(
  { attributes, byline, content }: PostParts,
  { isSought, marks, actions }: PostSetting,
): Html {
  return html`<li${attributes}${isSought && html` class="sought" tabindex="-1" autofocus`}>
<header>${byline}${marks}</header>
${content}${actions}
</li>`;
}

export async function partsOfPost(
  message: MessageResource,
  context: RenderContext,
  page?: NodeResource,
): Promise<PostParts> {
  const { site } = context.reading;
  const { author, published } = bylineOf(context.reading, message);
  const url = context.urlOf(message);
  const text = await messageText(message, context);
  const isNewSubject =
    page &&
    message.body !== null &&
    !isBlank(message.name) &&
    withoutRe(message.name) !== withoutRe(page.name);
  const anchor = anchorOf(message.id);
  return {
    id: message.id,
    author: author.id,
    textLength: message.body?.length,
    attributes: inOnePiece(
      html` id="${anchor}" data-version="${message.version}"${message.id !== page?.id && html` property="comment" typeof="Comment" resource="${url}"`}`,
    ),
    byline: inOnePiece(html`${avatar(site, author)}<div>${authorLink(site, author)}
<span><a href="${url}#${anchor}">${time(published, "datePublished")}</a>${editNote(site, message, author)}</span></div>`),
    content:
      inOnePiece(html`${isNewSubject && html`<h2 property="name" dir="auto">${subjectOf(message)}</h2>`}
<div class="prose" property="text" dir="auto">${text.html}</div>
${attachmentsOf(message, text.shownSlots, context)}`),
  };
}

function editNote(site: Site, message: NodeResource, author: Author): Html | undefined {
  const edited = site.nodes.get(message.id)?.edited;
  if (!edited) return undefined;
  const by = edited.by !== author.id && html` by <bdi>${personOf(site, edited.by).displayName}</bdi>`;
  return html` <small class="edited" title="${timeText(edited.at)}">· edited${by}</small>`;
}

function attachmentsOf(message: NodeResource, shown: readonly string[], context: RenderContext): Html {
  const all = Object.entries(message.content ?? {}).filter(
    ([slot]) => slot !== "body" && !shown.includes(slot),
  );
  const pictures = all
    .filter(([, file]) => isShownAsPicture(file.mediaType))
    .map(([slot, { fileName = "Picture" }]) => {
      const url = context.urlOf(message, { file: slot });
      return html`<a href="${url}"><img src="${url}&amp;small" alt="${fileName}" loading="lazy"></a>`;
    });
  const files = all
    .filter(([, file]) => !isShownAsPicture(file.mediaType))
    .map(([slot, file]) => fileLink(message, slot, file, context));
  return html`${pictures.length > 0 && html`<p class="pictures">${pictures}</p>`}${files.length > 0 && html`<p class="files">${files}</p>`}`;
}

export function withoutRe(subject: string): string {
  return subject.replace(/^(re:\s*)+/i, "");
}

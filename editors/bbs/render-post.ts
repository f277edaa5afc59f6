import { html } from "sysop-desk/editor";
import { isShownAsPicture } from "../../commands/uploads/pictures.ts";
import { isBlank } from "../../domain/plain-text.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { MessageResource, NodeResource } from "../../projections/resources.ts";
import { fileLink } from "../rendering/fragments.ts";
import type { Html, HtmlValue } from "../rendering/html.ts";
import type { Author } from "../rendering/people.ts";
import { authorLink, avatar } from "../rendering/people.ts";
import type { RenderContext } from "../rendering/renderer.ts";
import { time, timeText } from "../rendering/times.ts";
import { bylineOf, subjectOf } from "./byline.ts";
import { messageText } from "./message-text.ts";

export interface PostSetting {
  /** The message whose page this is. The others are comments on it. */
  readonly page?: NodeResource;
  /** The reader came for this very post, so the browser goes to it. */
  readonly isSought?: boolean;
  /** What the site puts above the text, and below it. */
  readonly marks?: HtmlValue;
  readonly actions?: HtmlValue;
}

export function anchorOf(message: NodeId): string {
  return `post-${message}`;
}

/** One message as an item of a list. */
export async function renderPost(
  message: MessageResource,
  context: RenderContext,
  { page, isSought, marks, actions }: PostSetting,
): Promise<Html> {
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
  return html`<li id="${anchor}" data-version="${message.version}"${isSought && html` class="sought" tabindex="-1" autofocus`}${message.id !== page?.id && html` property="comment" typeof="Comment" resource="${url}"`}>
<header>${avatar(site, author)}<div>${authorLink(site, author)}
<span><a href="${url}#${anchor}">${time(published, "datePublished")}</a>${editNote(site, message, author)}</span></div>${marks}</header>
${isNewSubject && html`<h2 property="name" dir="auto">${subjectOf(message)}</h2>`}
<div class="prose" property="text" dir="auto">${text.html}</div>
${attachmentsOf(message, text.shownSlots, context)}${actions}
</li>`;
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

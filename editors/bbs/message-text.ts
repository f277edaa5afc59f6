import { MARKDOWN } from "../../commands/checks/body.ts";
import { isShownAsPicture } from "../../commands/uploads/pictures.ts";
import type { MessageResource } from "../../projections/resources.ts";
import { convertOnce } from "../page/converter.ts";
import { linkedText } from "../rendering/fragments.ts";
import type { Html, HtmlValue } from "../rendering/html.ts";
import { html, markupOf, trustedHtml } from "../rendering/html.ts";
import type { RenderContext } from "../rendering/renderer.ts";
import { asShown } from "./byline.ts";

/** A quotation of more lines than this is folded. */
const LONGEST_OPEN_QUOTATION = 4;
/** Mail programs that put no `>` before what they quote begin it with one of these, and go on to the end. */
const QUOTED_MAIL = /^(-{2,} ?(Original|Forwarded) Message ?-{2,}|_{20,}\r?\nFrom: )/im;
const PICTURE = /(<a [^>]*>)?<img src="([^"]*)" alt="([^"]*)"[^>]*>/g;

export interface MessageText {
  readonly html: Html;
  /** The attachments that the text itself shows. */
  readonly shownSlots: readonly string[];
}

export async function messageText(message: MessageResource, context: RenderContext): Promise<MessageText> {
  const { body, content } = message;
  if (body === null || !content?.body)
    return { html: html`<p><em>This text has been erased.</em></p>`, shownSlots: [] };
  const shown = asShown(context.reading, message, body);
  const converted =
    content.body.mediaType === MARKDOWN &&
    (await convertOnce(`${content.body.id} ${shown === body}`, shown, "post"));
  if (!converted)
    return { html: html`<div class="plain">${withFoldedQuotations(shown)}</div>`, shownSlots: [] };

  const shownSlots: string[] = [];
  const markup = asPostMarkup(converted.pieces.join(""), message.id, (name) => {
    const [slot] =
      Object.entries(content).find(
        ([, file]) => file.fileName === name && isShownAsPicture(file.mediaType),
      ) ?? [];
    if (slot) shownSlots.push(slot);
    return slot && context.urlOf(message, { file: slot });
  });
  return { html: trustedHtml(markup), shownSlots };
}

/**
 * Keeps a post's ids apart from those of the other posts on its page, and lets it show only its own attachments.
 * Any other picture becomes a link, so that reading a post tells no other host.
 */
export function asPostMarkup(
  markup: string,
  id: string,
  urlOfFile: (name: string) => string | undefined,
): string {
  return markup
    .replace(/(<h\d id="|<a href="#)(?!post-)/g, `$1${id}-`)
    .replace(PICTURE, (_, link: string | undefined, source: string, alt: string) => {
      const url = markupOf(urlOfFile(fileNameIn(source)));
      const inner = url
        ? `<img src="${url}&amp;small" alt="${alt || "Picture"}" loading="lazy">`
        : alt || source;
      if (link) return link + inner;
      // A picture's address may be of a kind that a link's may not.
      if (!url && source.startsWith("data:")) return alt;
      return url
        ? `<a href="${url}">${inner}</a>`
        : `<a href="${source}" rel="ugc nofollow" vocab="">${inner}</a>`;
    });
}

function fileNameIn(source: string): string {
  try {
    return decodeURIComponent(source.replaceAll("&amp;", "&"));
  } catch {
    return source;
  }
}

function withFoldedQuotations(text: string): HtmlValue {
  const cut = text.search(QUOTED_MAIL);
  const own = cut > 0 ? text.slice(0, cut) : text;
  const parts: HtmlValue[] = [];
  let done = 0;
  for (const { 0: quotation, index } of own.matchAll(/^>.*(?:(?:\r?\n){1,2}>.*)*\r?\n?/gm)) {
    if (quotation.trim().split("\n").length <= LONGEST_OPEN_QUOTATION) continue;
    parts.push(linkedText(own.slice(done, index)), folded(quotation));
    done = index + quotation.length;
  }
  return [parts, linkedText(own.slice(done).trimEnd()), cut > 0 && folded(text.slice(cut))];
}

function folded(quotation: string): Html {
  return html`<details class="quotation"><summary>Quoted text</summary>${quotation}</details>`;
}

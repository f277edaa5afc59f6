import { convert } from "html-to-text";
import { htmlConverter } from "./html-converter.ts";

/** The converter's time grows with the square of the tags in a text. No honest one comes near this. */
const MOST_TAGS = 20_000;

/** Markdown without any HTML in it. A text that is too tangled for that keeps its words. */
export function markdownFromHtml(html: string): string {
  if (html.split("<", MOST_TAGS + 1).length <= MOST_TAGS) {
    try {
      // The converter drops an element without text before it asks any rule.
      return htmlConverter()
        .turndown(html.replace(/<\/(iframe|video|audio)>/gi, ".$&"))
        .trim();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return htmlConverter().escape(plainText(html));
}

/** A title or a name, without its tags and entities. */
export function plainText(html: string): string {
  if (!/[<&]/.test(html)) return html.trim();
  const selectors = [
    { selector: "a", options: { ignoreHref: true } },
    { selector: "img", format: "skip" },
  ];
  return convert(html, { wordwrap: false, limits: { maxDepth: 200 }, selectors }).trim();
}

/** Text that is to stay text among Markdown. */
export function asMarkdownText(text: string): string {
  return /^[a-z][a-z\d ]*$/i.test(text) ? text : htmlConverter().escape(text);
}

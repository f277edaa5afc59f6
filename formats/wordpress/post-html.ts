import { markdownFromHtml } from "../markdown/from-html.ts";

// WordPress stores what was typed, and makes HTML of it only when it shows a page. This does as much.

const BLOCKS =
  "address|article|aside|blockquote|dd|details|div|dl|dt|figcaption|figure|footer|h[1-6]|header|hr|li|ol|p|pre|section|table|tbody|td|tfoot|th|thead|tr|ul";
const BLOCK_TAG = new RegExp(`(</?(?:${BLOCKS})\\b[^<>]*>)`, "i");
const VERBATIM =
  /(<pre\b[\s\S]*?(?:<\/pre>|$)|<script\b[\s\S]*?(?:<\/script>|$)|<style\b[\s\S]*?(?:<\/style>|$))/i;
const CODE_SHORTCODE = /\[(code|sourcecode)\b([^[\]]{0,200})\]([\s\S]*?)(?:\[\/\1\]|$)/g;
const SHORTCODE =
  /\[(\/?)(caption|wp_caption|gallery|audio|video|embed|playlist|youtube|vimeo|wpvideo)\b([^[\]]{0,1000})\](?!\])/g;

/** `pictures` gives the addresses of attachments: those with some ids, or else the post's own. */
export function markdownOfPost(
  content: string,
  pictures: (ids: readonly string[]) => readonly string[],
): string {
  const html = content
    .replace(/\r\n?/g, "\n")
    .replace(CODE_SHORTCODE, (_, __, settings: string, code: string) => {
      const language = /lang(?:uage)?=["']?([\w+#-]+)/.exec(settings)?.[1];
      return `<pre class="${language ? `lang-${language}` : ""}">${code.replaceAll("<", "&lt;")}</pre>`;
    })
    .split(VERBATIM)
    .map((part, index) =>
      index % 2 === 1
        ? part
        : withParagraphs(withoutShortcodes(part.replace(/<!--[\s\S]*?(?:-->|$)/g, ""), pictures)),
    );
  return markdownFromHtml(html.join(""));
}

function withoutShortcodes(html: string, pictures: (ids: readonly string[]) => readonly string[]): string {
  return html.replace(SHORTCODE, (_, closing: string, name: string, settings: string) => {
    if (name.endsWith("caption")) return `\n\n${/\bcaption="([^"]*)"/.exec(settings)?.[1] ?? ""}\n\n`;
    if (closing) return "";
    const ids = /\b(?:ids|include)=["']?([\d, ]+)/.exec(settings)?.[1]?.match(/\d+/g) ?? [];
    const addresses =
      name === "gallery" || name === "playlist"
        ? pictures(ids)
        : (settings.match(/https?:\/\/[^\s"']+/g) ?? []);
    return addresses.map((address) => `<img src="${address.replaceAll('"', "%22")}">`).join("\n");
  });
}

/** An empty line ends a paragraph, and any other line's end is a break, except beside a block's own tags. */
function withParagraphs(html: string): string {
  const pieces = html.split(BLOCK_TAG).map((piece, index) => {
    if (index % 2 === 1) return piece;
    const paragraphs = piece
      .trim()
      .split(/\n\s*\n/)
      .map((text) =>
        text.replace(
          /(<[^<>]*>)(\n?)|\n/g,
          (_, tag = "", end = "\n") => tag + (end && !/^<br\b/i.test(tag) ? "<br>" : ""),
        ),
      );
    return paragraphs.length > 1 ? paragraphs.map((text) => `<p>${text}</p>`).join("") : paragraphs.join("");
  });
  return pieces.join("");
}

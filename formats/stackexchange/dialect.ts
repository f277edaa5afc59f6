import { codeSpan } from "../markdown/code.ts";
import { markdownFromHtml } from "../markdown/from-html.ts";
import { outsideCode } from "../markdown/rewrite.ts";
import { unwrapped } from "../markdown/unwrap.ts";

const RAW_HTML =
  /<\/?(?:a|b|blockquote|br|code|del|dd|dl|dt|em|h[1-6]|hr|i|img|kbd|li|ol|p|pre|s|strike|strong|sub|sup|ul)\b[^<>]*>|<!--|^>!/im;
/** On sites with MathJax. Its backslashes and underscores would be read as Markdown, so it is shown as code. */
const FORMULA = /<span class="math-container"[^<>]*>([^<]*)<\/span>/g;

/** A post as its author typed it, unless that holds HTML, which is not shown here. Then it is made from what readers saw. */
export function postText(typed: string | undefined, html: string): string {
  let hasHtml = html.includes('class="math-container"');
  const markdown =
    typed &&
    outsideCode(typed.replace(/\r\n?/g, "\n"), (prose) => {
      const plain = standard(prose);
      hasHtml ||= RAW_HTML.test(plain);
      return plain;
    });
  return markdown && !(hasHtml && html)
    ? unwrapped(markdown.trimEnd())
    : markdownFromHtml(html.replace(FORMULA, "<code>$1</code>"));
}

/** A comment knows links, emphasis and code, but no blocks. */
export function commentText(text: string): string {
  return outsideCode(text.trim(), withTags)
    .replace(/^([#>+-]|\*(?= ))/, "\\$1")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}

/** Stack Exchange took headings without a space, and hints for highlighting in comments. */
function standard(prose: string): string {
  return withTags(prose)
    .replace(/^(#{1,6})(?=[^\s#])(.*?)#*$/gm, "$1 $2")
    .replace(/<!-- ?(?:language|begin snippet|end snippet)[^<>]{0,200}-->/g, "");
}

function withTags(prose: string): string {
  return prose.replace(/\[(?:meta-)?tag:([^\]\s]{1,50})\]/g, (_, tag: string) => codeSpan(tag));
}

/** Older dumps write `<a><b>`, and newer ones `|a|b|`. */
export function tagsIn(tags = ""): string[] {
  return tags.split(/[<>|]/).filter(Boolean);
}

import MarkdownIt from "markdown-it";

const blocks = new MarkdownIt({ html: false });
blocks.core.ruler.enableOnly(["normalize", "block"]);

/** A line that ends in no hard break, before one that is not plainly empty, a list's item, a heading or a fence. */
const MAY_BE_WRAPPED = /[^\s\\] ?\r?\n(?![\r\n]|[-*+] |1\. |#+ |```)/;
const HARD_BREAK = /(?: {2}|\\)$/;

/** Joins the lines of each paragraph, for a text from where a line's end counted as a space. In a post here it is a break. */
export function unwrapped(markdown: string): string {
  if (!MAY_BE_WRAPPED.test(markdown)) return markdown;

  const lines: (string | undefined)[] = markdown.split(/\r\n?|\n/);
  const tokens = blocks.parse(markdown, {});
  for (const [index, { type, map }] of tokens.entries()) {
    if (type !== "paragraph_open" || !map) continue;
    // These lack the marks of the quotations and lists around them.
    const own = tokens[index + 1]?.content.split("\n") ?? [];
    if (own.length !== map[1] - map[0]) continue;

    for (let [line, open] = [1, map[0]]; line < own.length; line += 1) {
      if (HARD_BREAK.test(own[line - 1] ?? "")) open = map[0] + line;
      else {
        lines[open] += `${own[line - 1]?.endsWith(" ") ? "" : " "}${own[line]?.trimStart()}`;
        lines[map[0] + line] = undefined;
      }
    }
  }
  return lines.filter((line) => line !== undefined).join("\n");
}

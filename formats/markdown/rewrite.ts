import { asMarkdownText } from "./from-html.ts";

/** Fenced blocks, indented blocks after an empty line, and spans. */
const CODE =
  /(^ {0,3}(?<fence>`{3,}|~{3,})[^\n`]*\n[\s\S]*?(?:^ {0,3}\k<fence>|(?![\s\S]))|(?<=^|\n\n)(?:(?: {4}|\t)(?![ \t]*(?:[-*+]|\d+\.) )[^\n]*\n?)+|(?<!`)(?<ticks>`{1,3})[^`\n]{1,500}\k<ticks>)/gm;
const CODE_SIGNS = ["`", "\t", "~~~", "    "];

const LINKS =
  /(?<lead>\]\(\s?<?|^ {0,3}\[[^\]\n]{1,100}\]:[ \t]*<?)(?<target>[^\s()<>]+)|(?<![\w[(/="])<?(?<bare>https?:\/\/[^\s()<>[\]]*[\w/])>?/gm;

/** Changes a Markdown text everywhere but in its code. */
export function outsideCode(markdown: string, change: (prose: string) => string): string {
  if (!CODE_SIGNS.some((sign) => markdown.includes(sign))) return change(markdown);
  let [result, end] = ["", 0];
  for (const { 0: code, index } of markdown.matchAll(CODE)) {
    result += change(markdown.slice(end, index)) + code;
    end = index + code.length;
  }
  return result + change(markdown.slice(end));
}

/** Gives links new targets. An address that stood bare in the text still reads as it did. */
export function relinked(markdown: string, newTarget: (target: string) => string | undefined): string {
  if (!/\]\(|\]:|:\/\//.test(markdown)) return markdown;
  return outsideCode(markdown, (prose) =>
    prose.replace(LINKS, (whole, lead?: string, target?: string, bare?: string) => {
      const moved = newTarget(target ?? bare ?? "");
      if (moved === undefined) return whole;
      return bare ? `[${asMarkdownText(bare)}](${moved})` : lead + moved;
    }),
  );
}

export function parseUrl(address: string, base?: string): URL | undefined {
  return URL.canParse(address, base) ? new URL(address, base) : undefined;
}

/** `www.` makes no other site. */
export function hostOf(url: URL): string {
  return url.host.replace(/^www\./, "");
}

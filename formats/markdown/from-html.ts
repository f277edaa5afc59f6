import { convert } from "html-to-text";
import TurndownService from "turndown";

/** The little of an element that the rules use. */
interface Element {
  readonly nodeName: string;
  readonly textContent: string | null;
  readonly parentNode: Element | null;
  readonly nextSibling: Element | null;
  getAttribute(name: string): string | null;
  querySelector(selector: string): Element | null;
}

const SCRIPTS = {
  SUP: { sign: "^", plain: "0123456789+-=()n", small: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ" },
  SUB: { sign: "_", plain: "0123456789+-=()", small: "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎" },
};
/** The converter's time grows with the square of the tags in a text. No honest one comes near this. */
const MOST_TAGS = 20_000;

const service = new TurndownService({
  headingStyle: "atx",
  bulletListMarker: "-",
  emDelimiter: "*",
  hr: "---",
});
const escapeMarkdown = service.escape.bind(service);
service.escape = (text) => escapeMarkdown(text).replace(/&(?=#?\w+;)|~(?=~)|<(?=[^\s<>]*[:@])/g, "\\$&");

function rule(tags: string, replacement: (content: string, element: Element) => string): void {
  const names = tags.toUpperCase().split(" ");
  service.addRule(tags, {
    filter: (node) => names.includes((node as Element).nodeName),
    replacement: (content, node) => replacement(content, node as Element),
  });
}

rule("script style noscript head title form", () => "");
rule("del s strike", (content) => content && `~~${content}~~`);
rule("cite var dfn", (content) => content && `*${content}*`);
rule("q", (content) => `“${content}”`);
rule("kbd tt samp", (_, { textContent }) => codeSpan(textContent ?? ""));
rule("dt", (content) => `\n\n**${content.trim()}**\n\n`);
rule("figcaption", (content) => `\n\n${content.trim()}\n\n`);
rule("sup sub", (content, { nodeName }) => {
  const { sign, plain, small } = SCRIPTS[nodeName as keyof typeof SCRIPTS];
  const letters = Array.from(content, (letter) => small[plain.indexOf(letter)]);
  if (letters.every(Boolean)) return letters.join("");
  // Small print and footnote marks use these tags too, and need no sign.
  return /^\w{1,3}$/.test(content) && !/^(st|nd|rd|th)$/.test(content) ? `\\${sign}${content}` : content;
});
rule("pre", (_, element) => {
  const code = (element.textContent ?? "").replace(/^\n|\n$/g, "");
  const classes = `${element.getAttribute("class")} ${element.querySelector("code")?.getAttribute("class")}`;
  const fence = "`".repeat(Math.max(3, longestRunOfTicks(code) + 1));
  return `\n\n${fence}${/\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1] ?? ""}\n${code}\n${fence}\n\n`;
});
// Nothing is fetched, by us or by a reader's browser: what was shown from elsewhere becomes a link to it.
rule("img iframe video audio embed", (_, element) => {
  const address = element.getAttribute("src") ?? element.querySelector("source")?.getAttribute("src");
  if (!address) return "";
  const fileName = address.split(/[?#]/)[0]?.split("/").at(-1);
  const label = service.escape(
    (element.getAttribute("alt") || element.getAttribute("title") || fileName || address).replace(
      /\s+/g,
      " ",
    ),
  );
  return `${isInside(element, "A") ? label : `[${label}](${address.replace(/[\s()<>]/g, percentEncoded)})`}${element.nextSibling?.textContent?.startsWith(" ") ? "" : " "}`;
});
rule(
  "th td",
  (content) =>
    ` ${content
      .trim()
      .replace(/\s*\n\s*/g, " ")
      .replaceAll("|", "\\|")} |`,
);
rule("tr", (content) => `\n|${content}\n`);
rule("thead tbody tfoot", (content) => content);
rule("table", (content) => {
  const lines = content.split("\n").filter((line) => line.trim() !== "");
  const [head = "|", ...rows] = lines.filter((line) => line.startsWith("|"));
  const cellsIn = (row: string): number => row.split(/(?<!\\)\|/).length - 2;
  const width = rows.reduce((most, row) => Math.max(most, cellsIn(row)), Math.max(1, cellsIn(head)));
  const table = [head + " |".repeat(width - cellsIn(head)), `|${" --- |".repeat(width)}`, ...rows];
  return `\n\n${lines.filter((line) => !line.startsWith("|")).join("\n")}\n\n${table.join("\n")}\n\n`;
});

/** Markdown without any HTML in it. A text that is too tangled for that keeps its words. */
export function markdownFromHtml(html: string): string {
  if (html.split("<", MOST_TAGS + 1).length <= MOST_TAGS) {
    try {
      // The converter drops an element without text before it asks any rule.
      return service.turndown(html.replace(/<\/(iframe|video|audio)>/gi, ".$&")).trim();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return service.escape(plainText(html));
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
  return /^[a-z][a-z\d ]*$/i.test(text) ? text : service.escape(text);
}

export function codeSpan(code: string): string {
  const ticks = "`".repeat(longestRunOfTicks(code) + 1);
  const pad = ticks.length > 1 ? " " : "";
  return code && ticks + pad + code + pad + ticks;
}

function longestRunOfTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

function isInside({ parentNode }: Element, name: string): boolean {
  return parentNode !== null && (parentNode.nodeName === name || isInside(parentNode, name));
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

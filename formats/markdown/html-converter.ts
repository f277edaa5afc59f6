import { createRequire } from "node:module";
import type TurndownService from "turndown";
import { codeBlock, codeSpan } from "./code.ts";

interface DomNode {
  readonly nodeName: string;
  readonly textContent: string | null;
  readonly childNodes: ArrayLike<DomNode>;
}

/** The little of an element that the rules use. */
interface Element extends DomNode {
  readonly parentNode: Element | null;
  readonly nextSibling: Element | null;
  getAttribute(name: string): string | null;
  querySelector(selector: string): Element | null;
}

const SCRIPTS = {
  SUP: { sign: "^", plain: "0123456789+-=()n", small: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿ" },
  SUB: { sign: "_", plain: "0123456789+-=()", small: "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎" },
};

/** It becomes a link as it stands, so a backslash in it would lead elsewhere. */
const BARE_ADDRESS = /((?<![<\w])https?:\/\/[\w.:/?#@&+,=%~-]*[\w/])/;

let made: TurndownService | undefined;

/** Turndown brings a whole DOM with it, so it is loaded on first use, and other commands start without it. */
export function htmlConverter(): TurndownService {
  if (made) return made;
  const Turndown: typeof TurndownService = createRequire(import.meta.url)("turndown");
  made = new Turndown({ headingStyle: "atx", bulletListMarker: "-", emDelimiter: "*", hr: "---" });
  const escapeMarkdown = made.escape.bind(made);
  const escapeProse = (text: string): string =>
    escapeMarkdown(text).replace(/&(?=#?\w+;)|~(?=~)|<(?=[^\s<>]*[:@])/g, "\\$&");
  made.escape = (text) =>
    text
      .split(BARE_ADDRESS)
      .map((piece, index) => (index % 2 === 1 ? piece : escapeProse(piece)))
      .join("");
  for (const [tags, replacement] of RULES) {
    const names = tags.toUpperCase().split(" ");
    made.addRule(tags, {
      filter: (node) => names.includes((node as Element).nodeName),
      replacement: (content, node) => replacement(content, node as Element),
    });
  }
  return made;
}

const RULES = new Map<string, (content: string, element: Element) => string>([
  ["script style noscript head title form", () => ""],
  ["del s strike", (content) => content && `~~${content}~~`],
  ["cite var dfn", (content) => content && `*${content}*`],
  ["q", (content) => `“${content}”`],
  ["kbd tt samp", (_, { textContent }) => codeSpan(textContent ?? "")],
  ["dt", (content) => `\n\n**${content.trim()}**\n\n`],
  ["figcaption", (content) => `\n\n${content.trim()}\n\n`],
  ["sup sub", raisedOrLowered],
  ["pre", preformatted],
  ["img iframe video audio embed", linkToMedia],
  [
    "th td",
    (content) =>
      ` ${content
        .trim()
        .replace(/\s*\n\s*/g, " ")
        .replaceAll("|", "\\|")} |`,
  ],
  ["tr", (content) => `\n|${content}\n`],
  ["thead tbody tfoot", (content) => content],
  ["table", table],
]);

function raisedOrLowered(content: string, { nodeName }: Element): string {
  const { sign, plain, small } = SCRIPTS[nodeName as keyof typeof SCRIPTS];
  const letters = Array.from(content, (letter) => small[plain.indexOf(letter)]);
  if (letters.every(Boolean)) return letters.join("");
  // Small print and footnote marks use these tags too, and need no sign.
  return /^\w{1,3}$/.test(content) && !/^(st|nd|rd|th)$/.test(content) ? `\\${sign}${content}` : content;
}

function preformatted(_: string, element: Element): string {
  const code = textWithBreaks(element).replace(/^\n|\n$/g, "");
  const classes = `${element.getAttribute("class")} ${element.querySelector("code")?.getAttribute("class")}`;
  return `\n\n${codeBlock(code, /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1])}\n\n`;
}

/** WordPress's block editor ends the lines of code and verse with `<br>`. */
function textWithBreaks({ nodeName, childNodes, textContent }: DomNode): string {
  if (nodeName === "BR") return "\n";
  return nodeName === "#text" ? (textContent ?? "") : Array.from(childNodes, textWithBreaks).join("");
}

/** Nothing is fetched, by us or by a reader's browser: what was shown from elsewhere becomes a link to it. */
function linkToMedia(_: string, element: Element): string {
  const address = element.getAttribute("src") ?? element.querySelector("source")?.getAttribute("src");
  if (!address) return "";
  const fileName = address.split(/[?#]/)[0]?.split("/").at(-1);
  const label = htmlConverter().escape(
    (element.getAttribute("alt") || element.getAttribute("title") || fileName || address).replace(
      /\s+/g,
      " ",
    ),
  );
  return `${isInside(element, "A") ? label : `[${label}](${address.replace(/[\s()<>]/g, percentEncoded)})`}${element.nextSibling?.textContent?.startsWith(" ") ? "" : " "}`;
}

function table(content: string): string {
  const lines = content.split("\n").filter((line) => line.trim() !== "");
  const [head = "|", ...rows] = lines.filter((line) => line.startsWith("|"));
  const cellsIn = (row: string): number => row.split(/(?<!\\)\|/).length - 2;
  const width = rows.reduce((most, row) => Math.max(most, cellsIn(row)), Math.max(1, cellsIn(head)));
  const all = [head + " |".repeat(width - cellsIn(head)), `|${" --- |".repeat(width)}`, ...rows];
  return `\n\n${lines.filter((line) => !line.startsWith("|")).join("\n")}\n\n${all.join("\n")}\n\n`;
}

function isInside({ parentNode }: Element, name: string): boolean {
  return parentNode !== null && (parentNode.nodeName === name || isInside(parentNode, name));
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

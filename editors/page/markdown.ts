import MarkdownIt from "markdown-it";
import { splitAtMentions } from "../../domain/people/mentions.ts";

/** `{{embed /Games/Chess limit=5}}`, on a line of its own. */
const EMBED = /^\{\{embed (.{1,2000}?)(?: limit=(\d{1,4}))?\}\}$/;

/** Sparse tables, and links that share one long address, can turn a few lines into gigabytes. */
const MOST_TOKENS = 500_000;
const MOST_ADDRESS_CHARACTERS = 4_000_000;

export interface Embed {
  /** A path, an id or a go word. */
  readonly name: string;
  readonly limit?: number;
}

export interface MarkdownPage {
  readonly embeds: readonly Embed[];
  /** The HTML before each embed, and then that after the last. */
  readonly pieces: readonly string[];
}

/** A post has no embeds, its line breaks count, and its links carry no endorsement. */
export type Flavour = "page" | "post";
type Token = ReturnType<typeof markdown.parse>[number];

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

// The editor's preview and the public site both come through here, so they cannot disagree.
const markdown = new MarkdownIt({ html: false, linkify: true });
const { escapeHtml } = markdown.utils;

markdown.block.ruler.before(
  "lheading",
  "embed",
  (state, line, _end, isProbe) => {
    const [, name, limit] = EMBED.exec(state.getLines(line, line + 1, state.blkIndent, false).trim()) ?? [];
    if (!name || state.env.flavour === "post") return false;
    if (isProbe) return true;
    state.push("embed", "", 0).meta = { name: name.trim(), limit: Number(limit) || undefined };
    state.line = line + 1;
    return true;
  },
  { alt: ["paragraph"] },
);

// A column's alignment comes as an inline style, which the site's content security policy forbids.
markdown.core.ruler.push("align", ({ tokens }) => {
  for (const token of tokens) {
    const side = /^text-align:(\w+)$/.exec(String(token.attrGet("style")))?.[1];
    if (side) token.attrs = [["align", side]];
  }
});

markdown.block.ruler.before("table", "enough", (state, _line, end) => {
  if (state.tokens.length <= MOST_TOKENS) return false;
  state.line = end;
  return true;
});

/** Ids as GitHub makes them, so that links written for it work here. The site's own layout has the id `main`. */
function nameHeadings(tokens: readonly Token[]): void {
  const used = new Map([["main", 1]]);
  for (const [index, token] of tokens.entries()) {
    if (token.type !== "heading_open") continue;
    const words = (tokens[index + 1]?.children ?? []).map(({ content }) => content).join("");
    const slug =
      words
        .toLowerCase()
        .replace(/[^\p{L}\p{M}\p{N} _-]/gu, "")
        .replaceAll(" ", "-") || "section";
    const earlier = used.get(slug) ?? 0;
    used.set(slug, earlier + 1);
    token.attrSet("id", earlier > 0 ? `${slug}-${earlier}` : slug);
  }
}

/** In a text that has any right-to-left letters, each outermost block runs the way that it begins. */
function markDirections(tokens: readonly Token[]): void {
  for (const token of tokens) if (token.level === 0 && token.nesting === 1) token.attrSet("dir", "auto");
}

function fitIntoThread(tokens: readonly Token[]): void {
  for (const token of tokens) {
    // A post's headings rank below those of the page that it is on.
    if (token.type.startsWith("heading_")) token.tag = `h${Math.min(6, Number(token.tag[1]) + 1)}`;
    let isInLink = false;
    for (const child of token.children ?? []) {
      if (child.type.startsWith("link_")) isInLink = child.nesting === 1;
      // The empty `vocab` keeps RDFa from reading the words of `rel` as properties.
      if (child.type === "link_open") child.attrs?.push(["rel", "ugc nofollow"], ["vocab", ""]);
      if (child.type === "text" && !isInLink && child.content.includes("@")) child.type = "mentions";
    }
  }
}

markdown.renderer.rules.mentions = (tokens, at) =>
  splitAtMentions(tokens[at]?.content ?? "")
    .map((part, index) =>
      index % 2 === 1 ? `<span class="mention">${escapeHtml(part)}</span>` : escapeHtml(part),
    )
    .join("");

/** Raw HTML stays text, and so does a link to a script. Nothing for a source that would grow too much. */
export function convertMarkdown(source: string, flavour: Flavour = "page"): MarkdownPage | undefined {
  const tokens = markdown.parse(source, { flavour });
  if (tokens.length > MOST_TOKENS || addressCharactersIn(tokens) > MOST_ADDRESS_CHARACTERS) return undefined;

  nameHeadings(tokens);
  if (RIGHT_TO_LEFT.test(source)) markDirections(tokens);
  if (flavour === "post") fitIntoThread(tokens);
  const options = { ...markdown.options, breaks: flavour === "post" };
  const places = tokens.flatMap(({ type }, index) => (type === "embed" ? index : []));
  const pieceAfter = (place: number, next: number | undefined): string =>
    markdown.renderer
      .render(tokens.slice(place + 1, next), options, {})
      // What scrolls sideways must be within the keyboard's reach.
      .replace(/<(pre|table)(?=[ >])/g, '<$1 tabindex="0"');
  return {
    embeds: places.map((place) => tokens[place]?.meta as unknown as Embed),
    pieces: [-1, ...places].map((place, index) => pieceAfter(place, places[index])),
  };
}

/** Of the addresses and titles of all links and images. */
function addressCharactersIn(tokens: readonly Token[]): number {
  const attributes = tokens.flatMap(({ children }) => children ?? []).flatMap(({ attrs }) => attrs ?? []);
  return attributes.reduce((sum, [, value]) => sum + String(value).length, 0);
}

/** The page as HTML, given the HTML for each of its embeds. */
export function withEmbeds({ pieces }: MarkdownPage, embedded: readonly string[]): string {
  return pieces.map((piece, index) => piece + (embedded[index] ?? "")).join("");
}

/** What stands in for a page that cannot be converted: its text as it is, less the lines of embeds. */
export function unconverted(source: string): MarkdownPage {
  const text = source.split("\n").filter((line) => !line.includes("{{embed "));
  const notice = '<p class="notice">This page is too intricate to format, so here is its plain text.</p>';
  return { embeds: [], pieces: [`${notice}\n<pre>${escapeHtml(text.join("\n"))}</pre>\n`] };
}

/** For a preview, where a line of text stands in for each embed. */
export function renderMarkdown(source: string, flavour?: Flavour): string {
  const page = convertMarkdown(source, flavour) ?? unconverted(source);
  const standIn = ({ name }: Embed): string =>
    `<p class="embed"><em>Embedded here: ${escapeHtml(name)}</em></p>\n`;
  return withEmbeds(page, page.embeds.map(standIn));
}

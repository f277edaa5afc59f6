import MarkdownIt from "markdown-it";

/** `{{embed /Games/Chess limit=5}}`, on a line of its own. */
const EMBED = /^\{\{embed (.{1,2000}?)(?: limit=(\d{1,4}))?\}\}$/;

export interface Embed {
  /** A path, an id or a go word. */
  readonly name: string;
  readonly limit?: number;
}

export interface MarkdownPage {
  readonly embeds: readonly Embed[];
  /** The page as HTML, given the HTML for each of its embeds. */
  render(embedded: readonly string[]): string;
}

// The editor's preview and the public site both come through here, so they cannot disagree.
const markdown = new MarkdownIt({ html: false, linkify: true });

markdown.block.ruler.before(
  "lheading",
  "embed",
  (state, line, _end, isProbe) => {
    const [, name, limit] = EMBED.exec(state.getLines(line, line + 1, state.blkIndent, false).trim()) ?? [];
    if (!name) return false;
    if (isProbe) return true;
    state.push("embed", "", 0).meta = { name: name.trim(), limit: Number(limit) || undefined };
    state.line = line + 1;
    return true;
  },
  { alt: ["paragraph"] },
);
markdown.renderer.rules.embed = (tokens, index) => tokens[index]?.content ?? "";

// A column's alignment comes as an inline style, which the site's content security policy forbids.
markdown.core.ruler.push("align", ({ tokens }) => {
  for (const token of tokens) {
    const side = /^text-align:(\w+)$/.exec(String(token.attrGet("style")))?.[1];
    if (side) token.attrs = [["align", side]];
  }
});

/** Raw HTML in the source stays text, and a link to a script stays text too. */
export function parseMarkdown(source: string): MarkdownPage {
  const tokens = markdown.parse(source, {});
  const places = tokens.filter(({ type }) => type === "embed");
  return {
    embeds: places.map(({ meta }) => meta as unknown as Embed),
    render(embedded) {
      for (const [index, place] of places.entries()) place.content = embedded[index] ?? "";
      return markdown.renderer.render(tokens, markdown.options, {});
    },
  };
}

/** For a preview, where a line of text stands in for each embed. */
export function renderMarkdown(source: string): string {
  const { embeds, render } = parseMarkdown(source);
  const { escapeHtml } = markdown.utils;
  return render(
    embeds.map(({ name }) => `<p class="embed"><em>Embedded here: ${escapeHtml(name)}</em></p>\n`),
  );
}

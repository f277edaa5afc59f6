import MarkdownIt from "markdown-it";

// The editor's preview and the public site both come through here, so they cannot disagree.
const markdown = new MarkdownIt({ html: false, linkify: true });

/** Raw HTML in the source stays text, and a link to a script stays text too. */
export function renderMarkdown(source: string): string {
  return markdown.render(source);
}

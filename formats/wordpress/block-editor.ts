// The block editor keeps some of a post's text elsewhere, and leaves only a comment in its place.

const PATTERN = /<!-- wp:block \{[^<>]{0,200}?"ref":(\d+)[^<>]*\/-->/g;
const FOOTNOTES = /<!-- wp:footnotes [^<>]*\/-->/;
/** So that a small file cannot make a huge text. */
const MOST_PATTERNS = 50;

/** `patternOf` gives the HTML of a synced pattern, once called a reusable block. */
export function withPatterns(html: string, patternOf: (id: string) => string): string {
  let count = 0;
  return html.replace(PATTERN, (_, id: string) => (++count > MOST_PATTERNS ? "" : patternOf(id)));
}

/** `stored` is the post's meta value: a JSON list, in the order of the marks. */
export function withFootnotes(html: string, stored: string | undefined): string {
  const notes = listIn(stored).map((note) => `<li>${String(Object(note).content ?? "")}</li>`);
  return notes.length > 0 ? html.replace(FOOTNOTES, () => `<ol>${notes.join("")}</ol>`) : html;
}

function listIn(json = ""): unknown[] {
  try {
    const value: unknown = JSON.parse(json || "[]");
    return Array.isArray(value) ? value : [];
  } catch {
    return [];
  }
}

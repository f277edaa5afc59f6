import MarkdownIt from "markdown-it";
import type { ContentResource, NodeResource } from "../../projections/resources.ts";
import { type Html, html } from "./html.ts";
import type { RenderContext } from "./renderer.ts";

// The server cannot know the reader's time zone, so times say that they are in UTC.
const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: "UTC" });
const UNITS = ["KB", "MB", "GB"];
/** Finding addresses is slow where they are dense, and a page shows many texts that anybody may write. */
const LINKED_LENGTH = 10_000;
const { linkify } = new MarkdownIt();

/** `property` names it for RDFa. */
export function time(iso: string, property?: string): Html {
  const date = new Date(iso);
  const text = Number.isNaN(date.getTime()) ? iso : `${DAY.format(date)}, ${CLOCK.format(date)} UTC`;
  return html`<time datetime="${iso}"${property && html` property="${property}"`}>${text}</time>`;
}

export function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function fileSize(bytes: number): string {
  const power = UNITS.findLastIndex((_, index) => bytes >= 1000 ** (index + 1));
  if (power < 0) return counted(bytes, "byte", "bytes");
  return `${(bytes / 1000 ** (power + 1)).toFixed(1)} ${UNITS[power]}`;
}

/** A member's plain text, with its web addresses as links that carry no endorsement. */
export function linkedText(text: string): Html {
  // The empty `vocab` keeps RDFa from reading the words of `rel` as properties.
  const parts: (Html | string)[] = [];
  let done = 0;
  for (const { schema, index, lastIndex, url, raw } of linkify.match(text.slice(0, LINKED_LENGTH)) ?? []) {
    if (!/^https?:$/.test(schema) || lastIndex === LINKED_LENGTH) continue;
    parts.push(text.slice(done, index), html`<a href="${url}" rel="nofollow ugc" vocab="">${raw}</a>`);
    done = lastIndex;
  }
  return html`${parts}${text.slice(done)}`;
}

/** A link to the file in one of a node's slots. */
export function fileLink(
  node: NodeResource,
  slot: string,
  file: ContentResource,
  context: RenderContext,
): Html {
  const name = file.fileName ?? (slot === "body" ? node.name : slot);
  return html`<a class="file" href="${context.urlOf(node, { file: slot })}" download="${name}">${name}
    <small>${fileSize(file.size)}</small></a>`;
}

export function nothingYet(sentence: string): Html {
  return html`<p class="empty">${sentence}</p>`;
}

import MarkdownIt from "markdown-it";
import { withoutDirectionControls } from "../../domain/plain-text.ts";
import { counted } from "../../domain/wording.ts";
import { nameToSave } from "../../projections/reading/present-nodes.ts";
import type { ContentResource, NodeResource } from "../../projections/resources.ts";
import { type Html, html } from "./html.ts";
import type { RenderContext } from "./renderer.ts";

const UNITS = ["KB", "MB", "GB"];
/** Finding addresses is slow where they are dense, and a page shows many texts that anybody may write. */
const LINKED_LENGTH = 10_000;
const { linkify } = new MarkdownIt();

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
    parts.push(text.slice(done, index), html`<a href="${url}" rel="ugc nofollow" vocab="">${raw}</a>`);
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
  const name = withoutDirectionControls(nameToSave(node, slot, file, context.reading.kinds));
  return html`<a class="file" href="${context.urlOf(node, { file: slot })}" download="${name}"><bdi>${name}</bdi> <small>${fileSize(file.size)}</small></a>`;
}

export function nothingYet(sentence: string): Html {
  return html`<p class="empty">${sentence}</p>`;
}

import { previewOf } from "../../api/proposals/preview.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import { PROPOSAL, withQuery } from "../addresses.ts";
import type { Visit } from "../visit.ts";
import { parameter } from "../visit.ts";

/** The visit with the proposal applied that its address names, if it names one. */
export async function inPreview(visit: Visit): Promise<Visit> {
  const id = parameter(visit, "proposal");
  return id === undefined
    ? visit
    : { ...visit, preview: id, reading: await previewOf(visit.desk, visit.reading, id) };
}

export function previewBanner({ preview }: Visit): Html | undefined {
  if (!preview) return undefined;
  return html`<aside class="preview-banner" aria-label="Preview"><b>Preview.</b> This is the site as a proposal would make it. <a href="${withQuery(PROPOSAL, { id: preview })}">Back to the proposal</a></aside>`;
}

/** Keeps the links and pictures of a page within the preview. Text is escaped, so these are the site's own attributes. */
export function withinPreview({ preview }: Visit, markup: string): string {
  if (!preview) return markup;
  return markup.replace(
    /( (?:href|src)="\/site\/[^"#]*)/g,
    (address) => `${address}${address.includes("?") ? "&amp;" : "?"}proposal=${encodeURIComponent(preview)}`,
  );
}

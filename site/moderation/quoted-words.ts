import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
/** What somebody wrote in a case, or `null` once that has been erased. */
export function quotedWords(text: string | null): Html {
  return html`<p class="plain" dir="auto">${text ?? html`<em>These words have been erased.</em>`}</p>`;
}

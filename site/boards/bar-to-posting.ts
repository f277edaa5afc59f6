import { html } from "sysop-desk/editor";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Html, HtmlValue } from "../../editors/rendering/html.ts";
import { signInUrl } from "../addresses.ts";
import type { Visit } from "../visit.ts";

/** Why the reader gets no form, if they do not. The command decides; this only saves them typing in vain. */
export function barToPosting(
  { reading, request }: Visit,
  place: Node,
  doing: string,
  { isClosed = false } = {},
): Html | undefined {
  const note = (text: HtmlValue): Html => html`<p class="bar">${text}</p>`;
  if (holds(reading, "host", place)) return undefined;
  if (isClosed) return note("A host has closed this thread.");
  if (place.properties.readOnly === true)
    return note("This board is for announcements: only hosts post here.");
  if (reading.caller.account === null)
    return note(html`<a href="${signInUrl(request.originalUrl)}">Sign in</a> to ${doing}.`);
  return holds(reading, "user", place) ? undefined : note(`You can read here, but not ${doing}.`);
}

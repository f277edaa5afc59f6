import { suspensionAt } from "../../domain/moderation/suspension.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { type Html, type HtmlValue, html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import { OWN_CASES, signInUrl } from "../addresses.ts";
import type { Visit } from "../visit.ts";

/** Why the reader gets no form, if they do not. The command decides; this only saves them typing in vain. */
export function barToPosting(
  { reading, request, preview }: Visit,
  place: Node,
  doing: string,
  { isClosed = false } = {},
): Html | undefined {
  const note = (text: HtmlValue): Html => html`<p class="bar">${text}</p>`;
  if (preview) return note("This is a preview, so nothing can be posted.");
  const suspension = suspensionAt(reading, place, new Date().toISOString());
  if (suspension)
    return note(
      html`You are suspended here${suspension.until && html` until ${time(suspension.until)}`}. <a href="${OWN_CASES}">Read why, and how to appeal</a>.`,
    );
  if (holds(reading, "host", place)) return undefined;
  if (isClosed) return note("A host has closed this thread.");
  if (place.properties.readOnly === true)
    return note("This board is for announcements: only hosts post here.");
  if (reading.caller.account === null)
    return note(html`<a href="${signInUrl(request.originalUrl)}">Sign in</a> to ${doing}.`);
  return holds(reading, "user", place) ? undefined : note(`You can read here, but not ${doing}.`);
}

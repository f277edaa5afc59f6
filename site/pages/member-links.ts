import { locate } from "../../domain/tree/locate.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { ACCOUNT, editorUrlOf, SIGN_OUT, SITE, signInUrl } from "../addresses.ts";
import { signUpLink } from "../joining/joining-links.ts";
import type { Visit } from "../visit.ts";
import { icon } from "./icons.ts";

/** The header's links for signing in and out, and to the shown node in the web editor. */
export function memberLinks({ reading, request }: Visit, node: NodeResource | undefined): Html {
  const { site, caller } = reading;
  // The address of a form may hold a one-time code, and is no place to come back to.
  const back = request.path.startsWith(SITE) ? request.originalUrl : SITE;
  const editor = node ? editorUrlOf((locate(reading, node.id) ? node.id : node.parent) ?? "root") : "/";
  const links =
    caller.account === null
      ? html`<a class="account" href="${signInUrl(back)}">${icon("user")}<span>Sign in</span></a>${signUpLink(site)}`
      : html`<a class="account" href="${ACCOUNT}">${icon("user")}<span>${personOf(site, caller.account).displayName}</span></a>
        <a href="${editor}">Editor</a>
        <a href="${SIGN_OUT}">Sign out</a>`;
  return html`<nav class="member-links" aria-label="Account">${links}</nav>`;
}

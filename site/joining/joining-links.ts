import { LOST_PASSWORD_PAGE, SIGN_UP_PAGE } from "../../api/joining/links.ts";
import { signUpModeOf } from "../../domain/people/joining.ts";
import type { Site } from "../../domain/site.ts";
import { type Html, html } from "../../editors/rendering/html.ts";

/** Nothing unless a stranger can sign up without an invitation. */
export function signUpLink(site: Site): Html | undefined {
  const mode = signUpModeOf(site);
  return mode === "open" || mode === "approval" ? html`<a href="${SIGN_UP_PAGE}">Sign up</a>` : undefined;
}

/** For those who cannot sign in. */
export function signInHelp(site: Site): Html {
  const signUp = signUpLink(site);
  const wait =
    signUpModeOf(site) === "approval" && " A new account works once an administrator has approved it.";
  return html`<p><a href="${LOST_PASSWORD_PAGE}">Lost your password?</a></p>${signUp && html`<p>No account yet? ${signUp}.${wait}</p>`}`;
}

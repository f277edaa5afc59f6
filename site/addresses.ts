import { ROOT } from "../domain/tree/node.ts";
import { formatStep, parsePath, type Step } from "../domain/tree/paths.ts";
import { anchorOf } from "../editors/bbs/render-post.ts";
import type { NodeResource } from "../projections/resources.ts";

export const SITE = "/site/";
export const ASSETS = "/site-assets/";
export const SITEMAP = "/sitemap.xml";
export const SIGN_IN = "/sign-in";
export const SIGN_OUT = "/sign-out";
export const SIGN_ON = "/sign-on";
export const ACCOUNT = "/account";
export const SECOND_FACTOR = "/account/second-factor";
export const EMAIL_PAGE = "/account/email";
export const SET_UP = "/set-up";
export const LATEST = "/latest";
export const NOTIFICATIONS = "/notifications";
export const NOTIFICATION_SETTINGS = "/account/notifications";
export const FOLLOW = "/follow";
export const NEW_POST = "/post/new";
export const EDIT_POST = "/post/edit";
export const DELETE_POST = "/post/delete";
export const FIRST_UNREAD = "/post/unread";
export const SUGGEST = "/suggest";
export const PROPOSAL = "/proposal";
export const REPORT = "/report";
export const MODERATION = "/moderation";
export const MODERATION_COUNTS = "/moderation/counts";
export const OWN_CASES = "/account/cases";
export const SAY = "/say";
export const LOGO_PATH = "/site-logo";
export const THEME = "/site-theme.css";

// Every name under /site/ may be a node's, so all else that an address says goes in its query.
export type Query = Readonly<Record<string, string | undefined>>;

/** Sitemaps allow 2,048 characters for a whole address, and servers and proxies have limits too. */
const LONGEST_PATH = 1800;

/** A node goes by its id if its path passes through one that the reader may not see, or is too long. */
export function urlOf({ id, path }: Pick<NodeResource, "id" | "path">, query: Query = {}): string {
  const address = path !== null && SITE + parsePath(path).map(segmentOf).join("/");
  return address && address.length <= LONGEST_PATH ? withQuery(address, query) : permanentUrlOf(id, query);
}

/** An address that outlasts every move and rename. */
export function permanentUrlOf(id: string, query: Query = {}): string {
  return withQuery(SITE, { node: id === ROOT ? undefined : id, ...query });
}

/** A post among the others of its thread. */
export function postUrlOf(id: string): string {
  return `${permanentUrlOf(id)}#${anchorOf(id)}`;
}

export function editorUrlOf(id: string): string {
  return `/n/${id}`;
}

/** The sign-in page, which leads back to a page afterwards. */
export function signInUrl(back: string): string {
  return `${SIGN_IN}?then=${encodeURIComponent(back)}`;
}

export function withQuery(path: string, query: Query): string {
  let given = "";
  for (const name in query) {
    const value = query[name];
    // Most values are ids, which need no escaping.
    if (value !== undefined)
      given += `&${/^[\w-]*$/.test(name + value) ? `${name}=${value}` : new URLSearchParams([[name, value]])}`;
  }
  return given ? `${path}?${given.slice(1)}` : path;
}

/** The steps in the part of an address after /site/. Throws a URIError for a stray `%`. */
export function stepsIn(encoded: string): Step[] {
  return encoded.split("/").flatMap((segment) => stepsInSegment(decodeURIComponent(segment)));
}

function stepsInSegment(text: string): Step[] {
  return parsePath(text.replaceAll("/", "\\/"));
}

/** A name stands as it is, unless it would be read as something else, as `Films [1927]` would. */
function segmentOf(step: Step): string {
  const escaped = formatStep(step);
  const isPlain = "name" in step && stepsInSegment(step.name).map(formatStep)[0] === escaped;
  return encodeURIComponent((isPlain ? step.name : escaped.replaceAll("\\/", "/")).toWellFormed());
}

import { own } from "../../domain/json.ts";
import { excerpt } from "../../domain/refusal.ts";
import type { Item, WordPressExport } from "./read-export.ts";
import type { Fields } from "./read-wxr.ts";

/** `kept` is not public, but somebody's work: it comes in, for managers only. `dropped` stays out. */
export type Standing = { readonly is: "public" } | { readonly is: "kept" | "dropped"; readonly why: string };

const PUBLIC = ["publish", "closed", "static"];
const DROPPED: Readonly<Record<string, string>> = {
  spam: "spam",
  trash: "trash",
  "auto-draft": "empty drafts",
  inherit: "revisions",
};
const KEPT: Readonly<Record<string, string>> = { future: "scheduled" };

/** A status that is not known to be public is not, since plug-ins add their own. */
export function standingOf({ status, hasPassword }: Item): Standing {
  const dropped = own(DROPPED, status);
  if (dropped) return { is: "dropped", why: dropped };
  if (!PUBLIC.includes(status)) return { is: "kept", why: own(KEPT, status) ?? status.slice(0, 20) };
  return hasPassword ? { is: "kept", why: "with a password" } : { is: "public" };
}

/** A reply is no more public than its topic, and nothing outlives its forum. A page's children stand by themselves. */
export function standingIn(whole: WordPressExport, item: Item): Standing {
  const own = standingOf(item);
  if (own.is === "dropped" || item.type === "page") return own;
  const above = whole.above(item);
  if (item.type === "reply" && above.length === 0) return { is: "kept", why: "without its topic" };
  if (above.some((one) => standingOf(one).is === "dropped"))
    return { is: "dropped", why: "under spam or trash" };
  const topic = item.type === "reply" ? standingOf(above[0] as Item) : own;
  return own.is === "public" ? topic : own;
}

/** Why a comment stays out, if it does. */
export function whyDropped(comment: Fields): string | undefined {
  const approval = comment["wp:comment_approved"];
  if (approval === "spam") return "comments marked as spam";
  if (approval?.includes("trash")) return "comments in the trash";
  if (approval !== "1") return "comments that were never approved";
  const type = comment["wp:comment_type"] || "comment";
  // Shops and editorial plug-ins keep private notes as comments of their own types.
  return ["comment", "pingback", "trackback"].includes(type)
    ? undefined
    : `comments of the type ${excerpt(type)}`;
}

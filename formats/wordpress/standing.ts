import { own } from "../../domain/json.ts";
import { excerpt } from "../../domain/refusal.ts";
import type { Item } from "./read-export.ts";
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

import type { Context } from "../../commands/decision.ts";
import { isEditorEvent, type SiteEvent } from "../../domain/events.ts";
import { type Refusal, refuse } from "../../domain/refusal.ts";

/** A thread's count and last post are the same for all its readers, so a hidden message would show in them. */
export function checkNotPrivateMessage({ site }: Context, event: SiteEvent): Refusal | undefined {
  if (isEditorEvent(event) || event.type !== "TokenSet" || !event.to.private) return undefined;
  if (site.nodes.get(event.node)?.kind !== "message") return undefined;
  return refuse("not-private", "A single message cannot be private. Move it to a private board instead.");
}

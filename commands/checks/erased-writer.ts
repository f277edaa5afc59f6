import { isNodeEvent, type SiteEvent } from "../../domain/events.ts";
import { isErasedPerson, writerOf } from "../../domain/people/whose-words.ts";
import { type Refusal, refuse } from "../../domain/refusal.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import type { Context } from "../decision.ts";

/** Every version of a message is its writer's. One that came after their erasure would stay for good. */
export function checkWriterNotErased({ site }: Context, event: SiteEvent): Refusal | undefined {
  if (!isNodeEvent(event)) return undefined;
  const edited = event.type === "ContentSet" ? site.nodes.get(event.node) : undefined;
  const importedAs = event.type === "NodeCreated" ? event.writtenBy : undefined;
  const writer = edited !== undefined && belongsToWriter(edited) ? writerOf(edited) : importedAs;
  if (!isErasedPerson(site, writer)) return undefined;
  return refuse("erased", "This message's author has been erased, so it cannot be given a text again.");
}

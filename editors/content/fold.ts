import { type EditorEvent, isEditorEvent, type SiteEvent } from "../../domain/events.ts";
import type { Site } from "../../domain/site.ts";
import { changesProperties } from "./content-index.ts";
import { CONTENT_APP, typeNamesOf } from "./model/properties.ts";
import { indexReferences } from "./model/references.ts";
import { BASE } from "./model/standard-types.ts";
import { TYPES_SHELF, USED_SHELF } from "./model/type-registry.ts";

export function isTypeEvent(event: SiteEvent): event is EditorEvent {
  return isEditorEvent(event) && event.app === CONTENT_APP;
}

export function foldContent(site: Site, event: SiteEvent): void {
  if (isTypeEvent(event)) {
    site.facts.set(TYPES_SHELF, String(event.data.name), event.data.to);
    if (!event.data.to) site.facts.delete(USED_SHELF, String(event.data.name));
    return;
  }
  const node = changesProperties(event) ? site.nodes.get(event.node) : undefined;
  if (!node) return;
  indexReferences(site, node);
  for (const name of [BASE, ...typeNamesOf(node.properties)]) site.facts.set(USED_SHELF, name, true);
}

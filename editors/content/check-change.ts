import type { Context } from "../../commands/decision.ts";
import { type EditorEvent, isNodeEvent, type NodeEvent, type SiteEvent } from "../../domain/events.ts";
import { excerpt, invalid, type Refusal } from "../../domain/refusal.ts";
import { appIdOf, type Node } from "../../domain/tree/node.ts";
import { isAlive } from "../../domain/tree/walk.ts";
import { isTypeEvent } from "./fold.ts";
import {
  CONTENT_APP,
  CONTENT_KIND,
  mayHoldContent,
  NAMESPACES_SLOT,
  propertiesOf,
  slotsOf,
  uuidOf,
} from "./model/properties.ts";
import { hasHadContent, typeNamed } from "./model/type-registry.ts";
import {
  called,
  carriedWith,
  checkDeleted,
  checkTargetsAlive,
  checkUnreferenced,
  checkUuidFree,
} from "./nodes/check-references.ts";
import { checkInheritance, checkNodesFit } from "./types/check-type.ts";
import { checkChildren } from "./types/children.ts";
import { misfitOf, refuseProperty } from "./types/conformance.ts";

/**
 * Types and references hold at the end of a change, not after each command. So one change can make a
 * property mandatory and fill it in, or delete a node together with what refers to it.
 */
export function checkContent(context: Context, events: readonly SiteEvent[]): Refusal | undefined {
  for (const event of events) {
    const refusal = isTypeEvent(event) ? afterTypeEvent(context, event) : afterNodeEvent(context, event);
    if (refusal) return refusal;
  }
  return undefined;
}

function afterTypeEvent(context: Context, { data }: EditorEvent): Refusal | undefined {
  const name = String(data.name);
  return checkInheritance(context.site, name) ?? checkNodesFit(context, name, !typeNamed(context.site, name));
}

function afterNodeEvent(context: Context, event: SiteEvent): Refusal | undefined {
  if (!isNodeEvent(event)) return undefined;
  const misplacing = checkChildren(context, event);
  if (misplacing || !concernsContent(event)) return misplacing;
  const node = context.site.nodes.get(event.node);
  if (!node) return undefined;
  if (event.type === "NodeDeleted") return checkDeleted(context, node);
  const formerUuid = event.type === "PropertiesSet" ? uuidOf(event.from) : undefined;
  const orphaning = formerUuid === undefined ? undefined : checkUnreferenced(context, formerUuid);
  if (orphaning || !isAlive(context.site, node)) return orphaning;
  return event.type === "NodeRestored" ? checkRestored(context, node) : checkNode(context, node);
}

function concernsContent({ type, node }: NodeEvent): boolean {
  if (type === "NodeDeleted" || type === "NodeRestored") return true;
  const edits = type === "NodeCreated" || type === "PropertiesSet" || type === "ContentSet";
  return edits && appIdOf(node) === CONTENT_APP;
}

function checkNode(context: Context, node: Node): Refusal | undefined {
  const misfit = misfitOf(context.site, node.properties);
  if (misfit) return refuseProperty(misfit.property, misfit.problem);
  return checkUuidFree(context, node) ?? checkSlots(node);
}

/** Bytes must not stay within reach once their property is gone, nor a property be without its bytes. */
function checkSlots({ properties, content = {} }: Node): Refusal | undefined {
  const wanted = new Set(propertiesOf(properties).flatMap(([name, property]) => slotsOf(name, property)));
  const held = Object.keys(content).filter((slot) => slot !== NAMESPACES_SLOT);
  if (held.length === wanted.size && held.every((slot) => wanted.has(slot))) return undefined;
  return invalid("properties", "A Binary property is set and removed with SetBinary.");
}

/** Types and UUIDs may have changed while a subtree was in the trash. */
function checkRestored(context: Context, top: Node): Refusal | undefined {
  if (!mayHoldContent(top) || !hasHadContent(context.site)) return undefined;
  for (const node of carriedWith(context.site, top)) {
    if (node.kind !== CONTENT_KIND) continue;
    const misfit = misfitOf(context.site, node.properties);
    if (misfit) {
      const why = `the property ${excerpt(misfit.property)} ${misfit.problem}`;
      return invalid("node", `${called(context, node)} no longer fits its type: ${why}.`);
    }
    const refusal = checkUuidFree(context, node) ?? checkTargetsAlive(context, node);
    if (refusal) return refusal;
  }
  return undefined;
}

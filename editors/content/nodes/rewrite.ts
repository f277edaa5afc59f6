import {
  checkGoWordFree,
  checkProperties,
  checkPropertySize,
  readLevelsOf,
} from "../../../commands/checks/properties.ts";
import { type Context, type Decision, made } from "../../../commands/decision.ts";
import { findKind } from "../../../commands/find.ts";
import type { NodeEvent } from "../../../domain/events.ts";
import { type JsonObject, own, patched, sameJson } from "../../../domain/json.ts";
import { isRefusal } from "../../../domain/refusal.ts";
import { maskOn } from "../../../domain/rights/access.ts";
import type { Contents, Node } from "../../../domain/tree/node.ts";
import { propertyOf, slotsOf } from "../model/properties.ts";

/** Sets properties that are in their stored form already, together with the bytes of the Binary ones. */
export function rewrite(context: Context, node: Node, wanted: JsonObject, bytes: Contents): Decision {
  const kind = findKind(context, node);
  if (isRefusal(kind)) return kind;
  const changes = Object.entries(wanted).filter(
    ([name, json]) => !sameJson(own(node.properties, name), json),
  );
  const to = Object.fromEntries(changes);
  const refusal =
    checkProperties(kind, maskOn(context, node), to) ??
    checkPropertySize(context, patched(node.properties, to)) ??
    checkGoWordFree(context, to, node.id);
  if (refusal) return refusal;

  const former = Object.keys(wanted).flatMap((name) => slotsOf(name, propertyOf(node.properties, name)));
  const events: NodeEvent[] = [...new Set([...former, ...Object.keys(bytes)])].flatMap((slot) => {
    const [from = null, next = null] = [own(node.content, slot), own(bytes, slot)];
    return from?.id === next?.id ? [] : { type: "ContentSet", node: node.id, slot, from, to: next };
  });
  if (changes.length > 0) {
    const from = Object.fromEntries(changes.map(([name]) => [name, own(node.properties, name) ?? null]));
    events.push({ type: "PropertiesSet", node: node.id, from, to, ...readLevelsOf(kind, to) });
  }
  return made(node.id, events);
}

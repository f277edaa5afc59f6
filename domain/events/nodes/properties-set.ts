import { type JsonObject, own, patched, sameJson } from "../../json.ts";
import type { Kind } from "../../kind.ts";
import { readableProperties } from "../../rights/access.ts";
import { isOutlivedByThread, marksThread } from "../../threads/thread.ts";
import type { Node, NodeId, ReadLevels } from "../../tree/node.ts";
import { type DecidedField, decidedSince, fieldOfNode, propertyField } from "../../undo/decided-field.ts";
import { commandOn, type Reversal, type Undoing, whileAlive } from "../../undo/reversal.ts";
import { propertiesSentence, propertyTitle } from "../../wording.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { diffMembers } from "../diff.ts";
import { ANY_OBJECT, HIDDEN } from "../field-schemas.ts";
import { type Changed, changedFields, edit, type OnNode } from "./edit.ts";

export interface PropertiesSet extends OnNode<"PropertiesSet">, Changed<JsonObject> {
  readonly levels?: ReadLevels;
}

export const propertiesSet: NodeEventDescriptor<PropertiesSet> = {
  type: "PropertiesSet",
  about: "node",
  description: "Properties changed. null is no value.",
  fields: { ...changedFields(ANY_OBJECT), levels: HIDDEN },
  access: [],
  content: none,
  concerns: ({ node }) => [{ node }],
  evolveNode: edit((node, { to, levels }) => {
    const properties = patched(node.properties, to);
    return levels ? { properties, levels: patched(node.levels, levels) } : { properties };
  }),

  redact(event, mask) {
    const to = readableProperties(event.to, event.levels, mask);
    if (Object.keys(to).length === 0) return undefined;
    return { from: readableProperties(event.from, event.levels, mask), to };
  },
  async sentence(event, { site, kinds, shown, thread, node: it }) {
    const node = site.nodes.get(event.node);
    const kind = node && kinds.get(node.kind);
    const subject = node && marksThread(node, kind, event.to) ? await thread(node.id) : it;
    return propertiesSentence(kind, shown.to as JsonObject, subject);
  },
  diff: (_, { from, to }) => diffMembers(from, to, "properties."),

  decides: ({ node, to }) => Object.keys(to).map((name) => propertyOf(node, name)),
  reverse(event, undoing) {
    const node = undoing.site.nodes.get(event.node) as Node;
    const isOfThread =
      marksThread(node, undoing.kinds.get(node.kind), event.to) && isOutlivedByThread(undoing.site, node);
    return isOfThread ? reverse(event, node, undoing) : whileAlive(reverse)(event, undoing);
  },
};

function propertyOf(node: NodeId, name: string, kind?: Kind): DecidedField {
  const conflict = `Its property "${propertyTitle(kind, name)}" has been changed since.`;
  return { ...fieldOfNode(node, propertyField(name), conflict), isSeparable: true };
}

/** Each property is taken back or left by itself. */
function reverse(event: PropertiesSet, node: Node, { fields, kinds }: Undoing): Reversal {
  const now = (name: string): unknown => own(node.properties, name);
  const names = Object.keys(event.to).filter(
    (name) => fields.has(propertyField(name)) && !sameJson(now(name), event.from[name]),
  );
  const free = names.filter(
    (name) => sameJson(now(name), event.to[name]) && !fields.get(propertyField(name)),
  );
  const properties = Object.fromEntries(free.map((name) => [name, event.from[name]]));
  const obstacles = names
    .filter((name) => !free.includes(name))
    .map((name) => decidedSince(propertyOf(node.id, name, kinds.get(node.kind))));
  return { ...(free.length > 0 && commandOn(node, "SetProperties", { properties })), obstacles };
}

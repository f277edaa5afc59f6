import { Type } from "typebox";
import { checkProperties } from "../../../commands/checks/properties.ts";
import { mediaTypeIn } from "../../../commands/content.ts";
import { type Context, type Decision, defineCommand, made } from "../../../commands/decision.ts";
import { findKind, findNode, findOpened } from "../../../commands/find.ts";
import { newNode } from "../../../commands/nodes/create-node.ts";
import { commandSchema, NodeName, PropertyValues } from "../../../commands/schema.ts";
import { type Json, type JsonObject, patched } from "../../../domain/json.ts";
import { pastLimit } from "../../../domain/limits.ts";
import { invalid, isRefusal, notFound, type Refusal } from "../../../domain/refusal.ts";
import { holds, maskOn } from "../../../domain/rights/access.ts";
import { need } from "../../../domain/rights/actions.ts";
import type { ContentRef, Contents } from "../../../domain/tree/node.ts";
import { CONTENT_KIND, NAMESPACES_SLOT, propertyOf, writeProperty } from "../model/properties.ts";
import { nodeWithUuid, referencesFrom } from "../model/references.ts";
import { effectiveTypeOf } from "../model/type-registry.ts";
import { misfitOf, refuseProperty } from "../types/conformance.ts";
import { rewrite } from "./rewrite.ts";
import { parseProperty } from "./settle.ts";

const Texts = Type.Record(Type.String(), Type.String());

export const importContent = defineCommand({
  schema: commandSchema(
    "ImportContent",
    "Creates or updates a content node exactly as another repository had it: no defaults are added, " +
      "its types may be unknown, and its references may lead to nodes that are not here.",
    {
      parent: Type.Optional(NodeName),
      name: Type.Optional(Type.String()),
      node: Type.Optional(Type.String({ description: "The node to update, in place of a parent and name." })),
      properties: PropertyValues,
      binaries: Type.Optional(Type.Record(Type.String(), Type.String(), { description: "Base64, by slot." })),
      namespaces: Type.Optional(Texts),
    },
  ),

  decide(context, command): Decision {
    const updates = command.node !== undefined;
    if (updates === (command.parent !== undefined)) return invalid("node", 'Give either "node" or "parent".');
    const place = updates ? findNode(context, command.node ?? "") : findOpened(context, command.parent ?? "");
    if (isRefusal(place)) return place;
    if (updates && place.kind !== CONTENT_KIND) return notFound("content node");
    const kind = need(context, "sysop", place, "Importing here") ?? findKind(context, { kind: CONTENT_KIND });
    if (isRefusal(kind)) return kind;

    const properties = parseAll(context, updates ? place.properties : {}, command.properties);
    if (isRefusal(properties)) return properties;
    const content = keepAll(context, command, patched(updates ? place.properties : {}, properties));
    if (isRefusal(content)) return content;
    if (updates) return rewrite(context, place, properties, content);

    const created =
      checkProperties(kind, maskOn(context, place), properties) ??
      newNode(context, { parent: place, kind, name: command.name ?? "", properties });
    if (isRefusal(created)) return created;
    return made(created.node, [Object.keys(content).length > 0 ? { ...created, content } : created]);
  },
});

/** The types are checked here too, and not only at the end of the change, so that a refusal has its line. */
function parseAll(context: Context, old: JsonObject, given: JsonObject): JsonObject | Refusal {
  const { site } = context;
  const type = effectiveTypeOf(site, patched(old, given));
  const parsed = new Map<string, Json>();
  for (const [name, json] of Object.entries(given)) {
    const property = json === null ? null : parseProperty(type, name, json);
    if (isRefusal(property)) return property;
    parsed.set(name, property && writeProperty(name, property));
  }
  const properties = Object.fromEntries(parsed);
  const misfit = misfitOf(site, patched(old, properties));
  if (misfit) return refuseProperty(misfit.property, misfit.problem);

  // It would keep the owners of that node from deleting it.
  const pinsHidden = referencesFrom({ properties }).find(({ uuid, strong }) => {
    const target = strong ? nodeWithUuid(site, uuid) : undefined;
    return target && !holds(context, "observer", target);
  });
  return pinsHidden
    ? refuseProperty(pinsHidden.property, "refers to a node that you cannot open")
    : properties;
}

function keepAll(
  context: Context,
  { binaries = {}, namespaces }: Partial<Record<"binaries" | "namespaces", Record<string, string>>>,
  properties: JsonObject,
): Contents | Refusal {
  const mediaType = mediaTypeIn(propertyOf(properties, "jcr:mimeType")?.values[0]);
  const kept = new Map<string, ContentRef>();
  for (const [slot, base64] of Object.entries(binaries)) {
    if (slot === NAMESPACES_SLOT) return invalid("binaries", `"${slot}" is not the slot of a Binary value.`);
    const data = Buffer.from(base64, "base64");
    if (data.length > context.limits.uploadBytes) {
      return pastLimit(context.limits, "uploadBytes", "A Binary value is too large");
    }
    kept.set(slot, context.keep({ data, mediaType }));
  }
  if (namespaces) {
    kept.set(
      NAMESPACES_SLOT,
      context.keep({ data: JSON.stringify(namespaces), mediaType: "application/json" }),
    );
  }
  return Object.fromEntries(kept);
}

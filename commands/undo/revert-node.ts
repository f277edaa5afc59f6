import { Type } from "typebox";
import type { NodeEvent } from "../../domain/events.ts";
import { type JsonObject, own } from "../../domain/json.ts";
import { isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { maskOn } from "../../domain/rights/access.ts";
import { needToEdit } from "../../domain/rights/actions.ts";
import { reaches } from "../../domain/rights/levels.ts";
import type { ContentRef, Node } from "../../domain/tree/node.ts";
import { type Context, type Decision, defineCommand } from "../decision.ts";
import { findKind, findSubject } from "../find.ts";
import { setProperties } from "../nodes/set-properties.ts";
import { isErased } from "../ports/vault.ts";
import { commandSchema, Moment, onNode } from "../schema.ts";

/** What the node is to have again. `null` empties a slot. */
export interface EarlierVersion {
  readonly properties?: JsonObject;
  readonly content?: Readonly<Record<string, ContentRef | null>>;
}

export const revertNode = defineCommand({
  schema: commandSchema(
    "RevertNode",
    "Gives a node the properties and content that it had earlier. Properties above the caller's level stay.",
    { ...onNode, at: Moment, only: Type.Optional(Type.Enum(["properties", "content"])) },
  ),

  async prepare(context, { node: name, at, only }, vault): Promise<EarlierVersion | Refusal> {
    const node = findSubject(context, { node: name });
    const old = isRefusal(node) ? node : await context.history.nodeAt(context.caller, node.id, String(at));
    if (isRefusal(old)) return old;
    if (only === "properties") return { properties: old.properties };

    const ids = Object.values(old.content ?? {}).map(({ id }) => id);
    const entries = await vault.describe(ids);
    if (ids.some((id) => isErased(entries.get(id) ?? { id, erased: true }))) {
      return refuse("irreversible", "The content of that version has been erased.");
    }
    const emptied = Object.keys((node as Node).content ?? {}).map((slot) => [slot, null]);
    return {
      properties: only ? undefined : old.properties,
      content: { ...Object.fromEntries(emptied), ...old.content },
    };
  },

  decide(context, command, { properties, content = {} }): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const decision = needToEdit(context, node) ?? revertProperties(context, node, properties);
    if (isRefusal(decision)) return decision;

    const slots = Object.entries(content).flatMap(([slot, to]): NodeEvent[] => {
      const from = own(node.content, slot) ?? null;
      return from?.id === to?.id ? [] : [{ type: "ContentSet", node: node.id, slot, from, to }];
    });
    return { events: [...decision.events, ...slots] };
  },
});

function revertProperties(context: Context, node: Node, old: JsonObject | undefined): Decision {
  const kind = findKind(context, node);
  if (isRefusal(kind)) return kind;
  const mask = maskOn(context, node);
  const settable = Object.keys(old ? { ...node.properties, ...old } : {}).filter((name) => {
    const write = kind.property(name)?.write;
    return write && reaches(mask, write);
  });
  const properties = Object.fromEntries(settable.map((name) => [name, own(old, name) ?? null]));
  return setProperties.decide(context, { type: "SetProperties", node: node.id, properties }, undefined);
}

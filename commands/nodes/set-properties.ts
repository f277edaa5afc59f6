import { Type } from "typebox";
import { type JsonObject, own, patched, sameJson } from "../../domain/json.ts";
import type { Kind } from "../../domain/kind.ts";
import { isRefusal, notFound, type Refusal, refuse } from "../../domain/refusal.ts";
import {
  holds,
  isPlaceholder,
  maskOn,
  readableProperties,
  withOwnRights,
} from "../../domain/rights/access.ts";
import type { Mask } from "../../domain/rights/levels.ts";
import { reaches } from "../../domain/rights/levels.ts";
import { isOutlivedByThread, marksThread } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive, parentOf } from "../../domain/tree/walk.ts";
import {
  checkGoWordFree,
  checkProperties,
  checkPropertySize,
  readLevelsOf,
  settleProperties,
} from "../checks/properties.ts";
import type { Context } from "../decision.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { atVersion, findAnyPost, findKind, findSubject } from "../find.ts";
import { commandSchema, onNode, PropertyValues } from "../schema.ts";

export const setProperties = defineCommand({
  schema: commandSchema(
    "SetProperties",
    "Sets properties; null clears one. With expected, the values that the editor started from, " +
      "it is refused only if one of those has changed.",
    { ...onNode, properties: PropertyValues, expected: Type.Optional(PropertyValues) },
  ),

  decide(context, command): Decision {
    const opener = goneOpenerOf(context, command.node, command.properties);
    const node = opener ? atVersion(opener, command) : findSubject(context, command);
    if (isRefusal(node)) return node;
    if (isPlaceholder(context, node)) return notFound("node");
    const kind = findKind(context, node);
    if (isRefusal(kind)) return kind;

    const place = (opener && parentOf(context.site, opener)) ?? node;
    const mask = maskOn(context, place);
    const ownMask = context.caller.asIf ? maskOn(withOwnRights(context), place) : mask;
    const readable = readableProperties(node.properties, node.levels, ownMask);
    const properties =
      checkProperties(kind, mask, command.properties) ??
      checkReadable(kind, ownMask, command.properties) ??
      checkUnchanged(readable, command.expected ?? {}, command.properties) ??
      settleProperties(context, kind, { node: node.id, by: "set", wanted: command.properties });
    if (isRefusal(properties)) return properties;

    const changes = Object.entries(properties).filter(
      ([name, value]) => !sameJson(own(node.properties, name), value),
    );
    if (changes.length === 0) return accept();
    const to = Object.fromEntries(changes);
    const from = pickProperties(node.properties, Object.keys(to));
    return (
      checkPropertySize(context, patched(node.properties, to)) ??
      checkGoWordFree(context, to, node.id) ??
      accept({ type: "PropertiesSet", node: node.id, from, to, ...readLevelsOf(kind, to) })
    );
  },
});

/** A thread can be pinned and closed after its first message has gone. Its board's rights then count. */
function goneOpenerOf(context: Context, name: string, properties: JsonObject): Node | undefined {
  const { site, kinds } = context;
  const node = findAnyPost(context, name);
  if (!node || isRefusal(node) || !marksThread(node, kinds.get(node.kind), properties)) return undefined;
  const board = parentOf(site, node);
  const isOpen = board && isAlive(site, board) && holds(context, "observer", board);
  return isOpen && isOutlivedByThread(site, node) ? node : undefined;
}

/** Proposing a value that one may not read would tell whether it is the present one. */
function checkReadable(kind: Kind, mask: Mask, properties: JsonObject): Refusal | undefined {
  const name = Object.keys(properties).find((one) => !reaches(mask, kind.property(one)?.read ?? "viewer"));
  return name === undefined
    ? undefined
    : refuse("forbidden", `You may not read "${name}", so you cannot set it.`, {
        field: `properties.${name}`,
      });
}

function pickProperties(properties: JsonObject, names: readonly string[]): JsonObject {
  return Object.fromEntries(names.map((name) => [name, own(properties, name) ?? null]));
}

/** A value that somebody else has already set to what is wanted is no conflict. */
function checkUnchanged(now: JsonObject, expected: JsonObject, wanted: JsonObject): Refusal | undefined {
  const changed = Object.keys(expected).filter((name) => {
    const isWanted = Object.hasOwn(wanted, name) && sameJson(own(now, name), wanted[name]);
    return !isWanted && !sameJson(own(now, name), expected[name]);
  });
  if (changed.length === 0) return undefined;
  const detail = `Somebody else has changed ${changed.join(", ")}. Compare the values, then save again.`;
  return refuse("conflict", detail, { current: pickProperties(now, changed) });
}

import { Type } from "typebox";
import type { NodeCreated } from "../../domain/events/nodes/node-created.ts";
import { pastLimit } from "../../domain/limits.ts";
import { forbidden, isRefusal, notFound, type Refusal, refuse } from "../../domain/refusal.ts";
import {
  holds,
  isPlaceholder,
  maskOn,
  readableProperties,
  withOwnRights,
} from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { privateAreaOf } from "../../domain/rights/guards.ts";
import { needToHandOver } from "../../domain/rights/handing-over.ts";
import { nextNumber } from "../../domain/site.ts";
import { mayBeCopied } from "../../domain/tree/capabilities.ts";
import { appIdOf, dataSetOf, type Node, type NodeId, nodeId } from "../../domain/tree/node.ts";
import { checkDepth, checkNoCycle } from "../checks/placement.ts";
import { readLevelsOf, settleProperties } from "../checks/properties.ts";
import { type Context, type Decision, defineCommand, made } from "../decision.ts";
import { findKind, findOpened, findSubject } from "../find.ts";
import { Before, commandSchema, NodeName, onNode } from "../schema.ts";
import { copiedWith, copyInSteps } from "./copy-steps.ts";
import { newNode } from "./create-node.ts";

const schema = commandSchema(
  "CopyNode",
  "Copies a node with all under it, less go words and messages. Tokens and private marks are kept.",
  {
    ...onNode,
    parent: NodeName,
    name: Type.Optional(Type.String()),
    before: Before,
    shallow: Type.Optional(Type.Boolean({ description: "Copy the node alone." })),
    target: Type.Optional(Type.String({ description: "For a link: where the copy is to lead." })),
  },
);

export const copyNode = defineCommand({
  schema,
  split: copyInSteps,

  decide(context, command): Decision {
    const top = findSubject(context, command);
    if (isRefusal(top)) return top;
    if (isPlaceholder(context, top)) return notFound("node");
    const parent = findOpened(context, command.parent);
    if (isRefusal(parent)) return parent;
    const kind =
      need(context, "observer", top, "Copying this") ??
      need(context, "sysop", parent, "Putting a copy there") ??
      checkNoLeak(context, top, parent) ??
      findKind(context, top);
    if (isRefusal(kind)) return kind;
    if (!mayBeCopied(top) || !top.parent) {
      return refuse("not-copyable", `A ${top.kind} cannot be copied.`);
    }

    // Size comes before the name, which a job that was cut off will have taken already.
    const sources = command.shallow ? [top] : copiedWith(context, top);
    if (sources.length > context.limits.changeEvents) {
      return pastLimit(context.limits, "changeEvents", "This copies too many nodes for one change");
    }
    const placed = newNode(context, { parent, kind, name: command.name ?? top.name, before: command.before });
    if (isRefusal(placed)) return placed;
    const target = top.target && command.target ? findOpened(context, command.target) : undefined;
    if (isRefusal(target)) return target;
    const denial = target && need(context, "observer", target, "Linking to this");
    if (denial) return denial;

    const { name, order } = placed;
    sources[0] = { ...top, name, order, target: target?.id ?? top.target };
    return (
      checkDepth(context, parent, command.shallow ? undefined : top.id) ?? copyAll(context, sources, parent)
    );
  },
});

/** A copy of something in a private area hands its words over just as moving it would. */
function checkNoLeak(context: Context, top: Node, parent: Node): Refusal | undefined {
  return privateAreaOf(context.site, top) && needToHandOver(context, top, parent, "Copying");
}

/** `sources` starts with the top of the copy, and has parents before their children. */
function copyAll(context: Context, sources: readonly Node[], destination: Node): Decision {
  const first = nextNumber(context.site, "entry");
  const ids = new Map<NodeId | null | undefined, NodeId>(
    sources.map(({ id }, index) => [id, nodeId(appIdOf(id), dataSetOf(id), first + index)]),
  );
  const events: NodeCreated[] = [];
  for (const source of sources) {
    const leadsOutside = source.target && !ids.has(source.target) ? source.target : undefined;
    const copy =
      (leadsOutside && checkNoCycle(context, destination, leadsOutside)) ||
      copyOf(context, source, ids.get(source.id) ?? "");
    if (isRefusal(copy)) return copy;
    events.push({
      ...copy,
      parent: events.length === 0 ? destination.id : (ids.get(source.parent) ?? ""),
      ...(source.target && { target: ids.get(source.target) ?? source.target }),
    });
  }
  return made(events[0]?.node ?? "", events);
}

function copyOf(context: Context, source: Node, node: NodeId): Omit<NodeCreated, "parent"> | Refusal {
  if ((source.token || source.private) && !holds(context, "manager", source)) {
    return forbidden("A copy keeps tokens and private marks, so it needs the level manager on those nodes.");
  }
  const kind = findKind(context, source);
  if (isRefusal(kind)) return kind;
  const readable = readableProperties(
    source.properties,
    source.levels,
    maskOn(withOwnRights(context), source),
  );
  const wanted = Object.fromEntries(
    Object.entries(readable).filter(([name]) => !kind.property(name)?.unique),
  );
  const properties = settleProperties(context, kind, { node, by: "copy", wanted });
  if (isRefusal(properties)) return properties;
  return {
    type: "NodeCreated",
    node,
    kind: source.kind,
    name: source.name,
    order: source.order,
    properties,
    ...readLevelsOf(kind, properties),
    ...(source.content && { content: source.content }),
    ...(source.naming && { naming: source.naming }),
    ...(source.token && { token: source.token }),
    ...(source.private && { private: true }),
    copyOf: source.id,
  };
}

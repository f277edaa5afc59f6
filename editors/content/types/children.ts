import type { Context, DeferredCheck } from "../../../commands/decision.ts";
import type { NodeEvent } from "../../../domain/events.ts";
import type { Refusal } from "../../../domain/refusal.ts";
import { excerpt, invalid } from "../../../domain/refusal.ts";
import type { Site } from "../../../domain/site.ts";
import { isLive } from "../../../domain/threads/thread.ts";
import type { Node, NodeId } from "../../../domain/tree/node.ts";
import { childNamed, childrenOf, isAlive, parentOf } from "../../../domain/tree/walk.ts";
import type { ChildDefinition } from "../model/node-type.ts";
import { CONTENT_KIND, MIXIN_TYPES, PRIMARY_TYPE, typeNamesOf, UNSTRUCTURED } from "../model/properties.ts";
import { hasHadContent, typeNamed, withSupertypes } from "../model/type-registry.ts";
import { called } from "../nodes/check-references.ts";

const ANY_CHILD: ChildDefinition = { name: "*", sameNameSiblings: true };

/** The standard's types take any child here, but a type that restricts its children inherits what the standard says. */
const STANDARD_CHILDREN = new Map<string, ChildDefinition>([
  [UNSTRUCTURED, ANY_CHILD],
  ["nt:folder", { name: "*", types: ["nt:hierarchyNode"] }],
  ["nt:file", { name: "jcr:content" }],
]);

/** Nothing if the node may hold anything. */
export function childDefinitionsOf(site: Site, node: Node): ChildDefinition[] | undefined {
  if (node.kind !== CONTENT_KIND) return undefined;
  const names = typeNamesOf(node.properties);
  const all = [...withSupertypes(site, names)];
  if (!all.some((name) => typeNamed(site, name)?.children)) return undefined;
  const isClosed = [...withSupertypes(site, names.slice(0, 1))].some(
    (name) => typeNamed(site, name)?.children,
  );
  const definitions = all.flatMap((name) => {
    const type = typeNamed(site, name);
    return type ? (type.children ?? STANDARD_CHILDREN.get(name) ?? []) : ANY_CHILD;
  });
  return isClosed ? definitions : [...definitions, ANY_CHILD];
}

/** Why a parent's types do not allow a child, as the end of a sentence about the parent. */
function unwelcome(site: Site, parent: Node, child: Node): string | undefined {
  const definitions = childDefinitionsOf(site, parent);
  if (!definitions) return undefined;
  const named = definitions.filter(({ name }) => name === child.name);
  const candidates = named.length > 0 ? named : definitions.filter(({ name }) => name === "*");
  const called = excerpt(child.name);
  if (candidates.length === 0) return `may have no child called ${called}`;

  const own = withSupertypes(site, child.kind === CONTENT_KIND ? typeNamesOf(child.properties) : []);
  const fitting = candidates.filter(({ types = [] }) => types.every((type) => own.has(type)));
  if (fitting.length === 0)
    return `needs its child ${called} to be a ${candidates.map(({ types = [] }) => types.join(" and ")).join(" or ")}`;
  const isAlone = childrenCalled(site, parent, child.name) <= 1;
  return isAlone || fitting.some((one) => one.sameNameSiblings)
    ? undefined
    : `may have only one child called ${called}`;
}

/** The same for a mandatory child that is not there. */
function lacking(site: Site, parent: Node): string | undefined {
  const missing = childDefinitionsOf(site, parent)?.find(
    ({ name, mandatory }) => mandatory && name !== "*" && childrenCalled(site, parent, name) === 0,
  );
  return missing && `must have a child called ${excerpt(missing.name)}`;
}

/** The first way in which all of a node's children break its types. */
export function childrenMisfit(site: Site, parent: Node): string | undefined {
  return firstUnwelcome(site, parent) ?? lacking(site, parent);
}

function firstUnwelcome(site: Site, parent: Node): string | undefined {
  if (!childDefinitionsOf(site, parent)) return undefined;
  for (const child of childrenOf(site, parent.id).filter(isLive)) {
    const problem = unwelcome(site, parent, child);
    if (problem) return problem;
  }
  return undefined;
}

export function childrenCalled(site: Site, parent: Node, name: string): number {
  const namesakes = site.namesakes.in(parent.id).get(name)?.length ?? 0;
  const sole = childNamed(site, parent.id, name);
  return namesakes + Number(sole?.name === name && sole.kind !== CONTENT_KIND);
}

export function changesTypes(event: NodeEvent): boolean {
  return event.type === "PropertiesSet" && (PRIMARY_TYPE in event.to || MIXIN_TYPES in event.to);
}

/** Child-node definitions, after an event that changed what some node holds, or its types. */
export function checkChildren(context: Context, event: NodeEvent): Refusal | undefined {
  const { site } = context;
  const isRetyping = changesTypes(event);
  if (!isRetyping && !/^Node(Created|Moved|Renamed|Deleted|Restored)$/.test(event.type)) return undefined;
  if (!hasHadContent(site)) return undefined;
  const node = site.nodes.get(event.node);
  if (!node) return undefined;
  const parent = parentOf(site, node);
  const left =
    event.type === "NodeMoved"
      ? site.nodes.get(event.from.parent)
      : event.type === "NodeCreated"
        ? undefined
        : parent;
  const misfit =
    refusalOf(context, isLive(node) ? parent : undefined, (one) => unwelcome(site, one, node)) ??
    refusalOf(context, isRetyping ? node : undefined, (one) => firstUnwelcome(site, one));
  return (
    misfit ??
    checkComplete(context, isRetyping || event.type === "NodeCreated" ? node : undefined) ??
    checkComplete(context, left)
  );
}

/** A job may write a node in one change and its children in the next, so there the end of the job counts. */
function checkComplete(context: Context, node: Node | undefined): Refusal | undefined {
  const refusal = refusalOf(context, node, (one) => lacking(context.site, one));
  if (!node || !refusal || !context.defer) return refusal;
  context.defer(completenessOf(node.id));
  return undefined;
}

/** Apart, so that the check keeps no draft of the site in memory while it waits. */
function completenessOf(node: NodeId): DeferredCheck {
  return { node, check: (atEnd) => checkComplete(atEnd, atEnd.site.nodes.get(node)) };
}

function refusalOf(
  context: Context,
  node: Node | undefined,
  problemOf: (node: Node) => string | undefined,
): Refusal | undefined {
  const problem = node && problemOf(node);
  return problem && isAlive(context.site, node)
    ? invalid("node", `By its type, ${called(context, node)} ${problem}.`)
    : undefined;
}

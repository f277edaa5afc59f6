import type { Command, Context, Prepared } from "../../../commands/decision.ts";
import { createNode } from "../../../commands/nodes/create-node.ts";
import { isNodeEvent, type SiteEvent } from "../../../domain/events.ts";
import { patched } from "../../../domain/json.ts";
import type { Site } from "../../../domain/site.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { CONTENT_KIND, PRIMARY_TYPE } from "../model/properties.ts";
import { changesTypes, childDefinitionsOf, childrenCalled } from "./children.ts";

/** The children that come with the types that a node has just been given. A copy and an import bring their own. */
export function autoCreate({ site }: Context, { type }: Command, events: readonly SiteEvent[]): Prepared[] {
  if (type !== "CreateNode" && type !== "SetProperties") return [];
  return events.filter(isNodeEvent).flatMap((event) => {
    const node = event.type === "NodeCreated" || changesTypes(event) ? site.nodes.get(event.node) : undefined;
    if (!node) return [];
    const before = event.type === "PropertiesSet" && {
      ...node,
      properties: patched(node.properties, event.from),
    };
    const had = before ? autoCreatedBy(site, before) : undefined;
    return [...autoCreatedBy(site, node)]
      .filter(([name]) => !had?.has(name) && childrenCalled(site, node, name) === 0)
      .map(([name, primary]) => ({
        definition: createNode,
        command: {
          type: "CreateNode",
          parent: node.id,
          kind: CONTENT_KIND,
          name,
          properties: { [PRIMARY_TYPE]: primary },
        },
      }));
  });
}

/** Each child's name and type. Where two types define one child, the nearer counts. */
function autoCreatedBy(site: Site, node: Node): Map<string, string> {
  const children = new Map<string, string>();
  for (const { name, autoCreatedAs } of childDefinitionsOf(site, node) ?? []) {
    if (autoCreatedAs && !children.has(name)) children.set(name, autoCreatedAs);
  }
  return children;
}

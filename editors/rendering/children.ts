import { listChildren } from "../../projections/catalog.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { html } from "./html.ts";
import type { RenderContext, Rendering } from "./renderer.ts";

/** One part of the list of a node's children, for a kind to show alone or under something of its own. */
export async function renderChildren(node: NodeResource, context: RenderContext): Promise<Rendering> {
  if (!node.hasChildren) return { body: html`` };
  const { reading, paging } = context;
  const { items, next } = await listChildren(reading, openNode(reading, node.id), paging);
  return { body: context.list(items), next, data: { hasPart: partsOf(items, context) } };
}

/** Nodes as JSON-LD refers to them. */
export function partsOf(nodes: readonly NodeResource[], { urlOf }: RenderContext): Record<string, string>[] {
  return nodes
    .filter(({ target }) => target !== null)
    .map((node) => ({ "@id": urlOf(node), name: node.name }));
}

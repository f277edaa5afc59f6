import { locate, opened } from "../domain/tree/locate.ts";
import type { Node } from "../domain/tree/node.ts";
import { parsePath } from "../domain/tree/paths.ts";
import { goWordHolder } from "../domain/tree/walk.ts";
import { nodesById } from "../projections/catalog.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { NodeResource } from "../projections/resources.ts";
import { nodeAt } from "./old-addresses.ts";

/** What the site shows for a node: for a link, its target. Nothing if the reader may not see it. */
export async function shownFor(reading: Reading, node: Node | undefined): Promise<NodeResource | undefined> {
  const inner = node && locate(reading, node.id) && opened(reading, node);
  return (inner && (await nodesById(reading, [inner.id]))[0]) ?? undefined;
}

/** By a path, present or past, by an id, or by a go word. */
export async function findNode(reading: Reading, name: string): Promise<NodeResource | undefined> {
  if (name.startsWith("/")) return shownFor(reading, await nodeAt(reading, parsePath(name)));
  return shownFor(reading, locate(reading, name) ?? goWordHolder(reading.site, name));
}

export function mayOpen({ level }: NodeResource): boolean {
  return level !== null && level !== "viewer";
}

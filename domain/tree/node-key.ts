import { type AccessContext, maySee } from "../rights/access.ts";
import { byId } from "./locate.ts";
import type { Node } from "./node.ts";

/**
 * What an export calls a node: its id and the moment of its making. An id alone would name a
 * stranger on another site, and a spreadsheet would take 2-1-57 for a date.
 */
export function keyOf(node: Node): string {
  return `${node.id}.${Date.parse(node.createdAt).toString(36)}`;
}

export function isKey(text: string): boolean {
  return /^\d+-\d+-\d+\.[a-z\d]{8,9}$/.test(text);
}

export function nodeWithKey(asker: AccessContext, key: string): Node | undefined {
  const node = byId(asker.site, key.split(".")[0] ?? "");
  return node && keyOf(node) === key && maySee(asker, node) ? node : undefined;
}

import type { Kinds } from "../../domain/kind.ts";

/** What a node is made as when nobody says: a board in a board, a page in a page, and so on. */
export function usualKindIn(kinds: Kinds, parentKind: string, inFolder = "folder"): string {
  const holdsItsOwnKind = kinds.get(parentKind)?.parents.includes(parentKind);
  return holdsItsOwnKind && parentKind !== "folder" ? parentKind : inFolder;
}

import type { JobStep } from "../../commands/decision.ts";
import { foldName } from "../../domain/tree/names.ts";
import { type Destination, type ImportFile, unreadable } from "../importer.ts";
import type { Entry } from "./entry.ts";
import type { TreeMerge } from "./tree-merge.ts";

/** A node of the tree that a file's rows make. One that paths only pass through has no row. */
export interface Branch<Row> {
  readonly name: string;
  line: number;
  row?: Row;
  children?: Map<string, Branch<Row>>;
}

export function emptyOutline<Row>(): Branch<Row> {
  return { name: "", line: 0 };
}

/** The branch at the end of a path, which is made as far as it is missing. */
export function branchAt<Row>(
  { limits }: Pick<ImportFile, "limits">,
  top: Branch<Row>,
  names: readonly string[],
  line: number,
): Branch<Row> {
  if (names.length > limits.treeDepth) throw tooDeep(line, limits.treeDepth);
  let branch = top;
  for (const name of names) {
    const key = foldName(name);
    branch.children ??= new Map();
    const child = branch.children.get(key) ?? { name, line };
    branch.children.set(key, child);
    branch = child;
  }
  return branch;
}

export function tooDeep(line: number, most: number): Error {
  return unreadable(line, `The tree would be too deep: the limit treeDepth is ${most}.`);
}

/** The steps for all under a branch, parents first. */
export async function* mergeOutline<Row>(
  merge: TreeMerge,
  parent: Branch<Row>,
  place: Destination,
  entryOf: (branch: Branch<Row>) => Entry,
): AsyncGenerator<JobStep> {
  for (const branch of parent.children?.values() ?? []) {
    const placed = yield* merge.place(entryOf(branch), place);
    if (placed && branch.children) yield* mergeOutline(merge, branch, placed, entryOf);
  }
}

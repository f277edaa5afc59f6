import { entryOf, type NodeId } from "../tree/node.ts";

/**
 * Many ids in little space, so that a long thread fits in one event: by the part before the entry number,
 * the gaps between the numbers. `{ "2-1": [57, 3] }` is 2-1-57 and 2-1-60.
 */
export type IdRuns = Readonly<Record<string, readonly number[]>>;

export function toRuns(ids: readonly NodeId[]): IdRuns {
  const runs: Record<string, number[]> = {};
  const last: Record<string, number> = {};
  for (const id of ids.toSorted(byEntry)) {
    const prefix = id.slice(0, id.lastIndexOf("-"));
    runs[prefix] ??= [];
    runs[prefix].push(entryOf(id) - (last[prefix] ?? 0));
    last[prefix] = entryOf(id);
  }
  return runs;
}

export function fromRuns(runs: IdRuns): NodeId[] {
  return Object.entries(runs).flatMap(([prefix, gaps]) => {
    let entry = 0;
    return gaps.map((gap) => {
      entry += gap;
      return `${prefix}-${entry}`;
    });
  });
}

export function byEntry(a: NodeId, b: NodeId): number {
  return entryOf(a) - entryOf(b);
}

import type { NodeId } from "../../domain/tree/node.ts";

/** Past this, the oldest marks give way to `floor`, so a member's record stays small however much they read. */
const MOST_MARKS = 1000;

/** How far a member has read, in entry numbers. It is a record in the vault, and no part of history. */
export interface ReadMarks {
  readonly v: 2;
  /** Every post up to this one counts as read. */
  readonly floor: number;
  /**
   * The last post read in each thread, as ` 2-1-57=63 2-1-90=90`. Nearly every page that a member opens changes one, and
   * an object of a thousand fields takes longer to copy and write than the page does to make.
   */
  readonly list: string;
  readonly count: number;
}

/** The form of version 1, and the one that a member downloads. */
export interface MarksByThread {
  readonly v: 1;
  readonly floor: number;
  readonly threads: Readonly<Record<NodeId, number>>;
}

export type StoredMarks = ReadMarks | MarksByThread;

export function marksIn(stored: StoredMarks = { v: 2, floor: 0, list: "", count: 0 }): ReadMarks {
  return stored.v === 2 ? stored : listOf(stored.floor, Object.entries(stored.threads));
}

export function allReadUpTo(floor: number): ReadMarks {
  return listOf(floor, []);
}

export function byThread({ floor, list }: ReadMarks): MarksByThread {
  const pairs = Array.from(list.matchAll(/ (\S+)=(\d+)/g), ([, thread, mark]) => [thread, Number(mark)]);
  return { v: 1, floor, threads: Object.fromEntries(pairs) };
}

export function markOf(marks: ReadMarks, thread: NodeId): number {
  return Math.max(marks.floor, storedMarkOf(marks, thread) ?? 0);
}

export function withMark(marks: ReadMarks, thread: NodeId, upTo: number): ReadMarks {
  const { floor, list, count } = marks;
  const [old, entry] = [storedMarkOf(marks, thread), ` ${thread}=${upTo}`];
  if (old !== undefined) return { v: 2, floor, list: list.replace(` ${thread}=${old}`, entry), count };

  const longer: ReadMarks = { v: 2, floor, list: list + entry, count: count + 1 };
  if (longer.count <= MOST_MARKS) return longer;
  const pairs = Object.entries(byThread(longer).threads);
  const lowest = Math.min(...pairs.map(([, mark]) => mark));
  return listOf(
    lowest,
    pairs.filter(([, mark]) => mark > lowest),
  );
}

function storedMarkOf({ list }: ReadMarks, thread: NodeId): number | undefined {
  const label = ` ${thread}=`;
  const at = list.indexOf(label);
  return at < 0 ? undefined : Number.parseInt(list.slice(at + label.length), 10);
}

function listOf(floor: number, pairs: readonly (readonly [NodeId, number])[]): ReadMarks {
  return {
    v: 2,
    floor,
    list: pairs.map(([thread, mark]) => ` ${thread}=${mark}`).join(""),
    count: pairs.length,
  };
}

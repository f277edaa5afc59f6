import { writtenAt } from "../../domain/threads/written-at.ts";
import { entryOf, type Node, type NodeId } from "../../domain/tree/node.ts";

// The rows of the boards view. They only order things: a whole node comes from the state.

/** A board at the top of a BBS tree. */
export interface TopRow {
  readonly key: number;
  readonly id: NodeId;
}

/** One for each message. A purged opener keeps its row, which has its thread's pin. */
export interface MessageRow {
  readonly key: number;
  readonly id: NodeId;
  readonly board: NodeId;
  /** Left out for an opener. */
  readonly thread?: NodeId;
  /** Left out for a live message. */
  readonly status?: Node["status"];
  /** Sorts messages by when they were written. */
  readonly posted: string;
  /** For a live message: the key of its thread, and its board's entry number. */
  readonly inThread?: string;
  readonly onBoard?: number;
  readonly pinned?: true;
  /** For the message that stands for a deleted thread: its board's entry number, and how many went with it. */
  readonly deletedOn?: number;
  readonly deleted?: number;
}

/** One for each thread that has a live message. */
export interface ThreadRow {
  readonly key: string;
  readonly board: NodeId;
  readonly thread: NodeId;
  readonly messages: number;
  readonly pinned: boolean;
  /** Its newest live message. */
  readonly last: NodeId;
  /** Sorts pinned threads above the others, and then by the `posted` of `last`. */
  readonly rank: string;
  /** The `posted` of `last`, which sorts the threads of all boards together. */
  readonly latest: string;
  /** Sorts by the number of messages. */
  readonly size: string;
}

export function threadKeyOf(board: NodeId, thread: NodeId): string {
  return `${entryOf(board)}/${entryOf(thread)}`;
}

const YEAR_ZERO = Date.parse("0000-01-01T00:00:00Z");
const TIME_DIGITS = 10;

export function postedOf(message: Pick<Node, "id" | "properties" | "createdAt">): string {
  const time = Math.max(0, Date.parse(writtenAt(message)) - YEAR_ZERO);
  return sortable(time, TIME_DIGITS) + sortable(entryOf(message.id));
}

export function timeOfPosted(posted: string): string {
  return new Date(Number.parseInt(posted.slice(0, TIME_DIGITS), 36) + YEAR_ZERO).toISOString();
}

export function sortable(number: number, digits = 6): string {
  return number.toString(36).padStart(digits, "0");
}

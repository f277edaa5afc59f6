import type { Anchor } from "../../domain/change.ts";
import { Refused } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";
import { checkPosition } from "../http/moments.ts";
import { checkNotRewound, logRewound } from "./rewinds.ts";

// A restore gives the positions after its backup out again, so a position alone cannot say where a
// subscriber stands. A bookmark is an event's id, "~", and the start of the log's hash at that event.

/** A whole hash would let a subscriber test guesses at the next event, which may be hidden from it. */
const DIGITS_SHOWN = 16;

export interface Resume {
  readonly after: number;
  /** The subscriber has had the next position's event, but maybe not all its notices. */
  readonly isMidway: boolean;
  /** Set if the subscriber gave a bookmark. It holds only the start of the hash. */
  readonly seen?: Anchor;
}

export function shortHash(hash: string): string {
  return hash.slice(0, DIGITS_SHOWN);
}

/** Every log has the same beginning, which has no hash. */
export function bookmarkOf(id: string | number, hash: string): string {
  return hash ? `${id}~${shortHash(hash)}` : String(id);
}

/**
 * A subscriber that gives `12` has had all of position 12. One that gives `12.0` or `12.2` has had its event, and gets
 * all its notices again: they depend on today's rights, so their numbers may not be the same the second time.
 */
export function parseResume(text: string): Resume | undefined {
  const [, digits, notice, hash] = /^(\d{1,15})(\.\d{1,9})?(?:~([0-9a-f]{16}))?$/.exec(text) ?? [];
  const position = Number(digits);
  const after = position - (notice ? 1 : 0);
  const seen = hash === undefined ? undefined : { position, hash };
  return after >= 0 ? { after, isMidway: notice !== undefined, seen } : undefined;
}

/** The hash at a position that this process has reached. A subscriber that is up to date costs no read. */
export async function hashAt({ replica }: Desk, position: number): Promise<string> {
  return position === replica.head.position ? replica.head.hash : ((await replica.hashAt(position)) ?? "");
}

/** Whether the log still holds the very events that somebody has seen. */
export async function logHolds(desk: Desk, { position, hash }: Anchor): Promise<boolean> {
  if (position > desk.replica.head.position) await desk.writer.refresh();
  return position <= desk.replica.head.position && (await hashAt(desk, position)).startsWith(hash);
}

export async function checkResume(desk: Desk, { after, seen }: Resume): Promise<void> {
  if (seen && !(await logHolds(desk, seen))) throw new Refused(await logRewound(desk, seen.position));
  await checkNotRewound(desk, after);
  await checkPosition(desk, "after", after);
}

import { counted } from "../../../domain/wording.ts";
import { type LeftOut, mayHoldChanges } from "./left-out.ts";

const MOST_NAMED = 20;

/** Says what a backup leaves out, and what its restored site then needs from an operator. */
export function describeLeftOut(leftOut: LeftOut): string[] {
  const { from, foreign, unreadable, brokenAt, erased, purged, newPasswords } = leftOut;
  const types = Object.entries(leftOut.events).sort(([, a], [, b]) => b - a);
  const own = types.reduce((sum, [, count]) => sum + count, 0);
  const parts = [
    own > 0 &&
      `${counted(own, "event")} of this site (${listOf(types.map(([type, count]) => `${count} ${type}`))})`,
    foreign > 0 && `${counted(foreign, "event")} of another program`,
    unreadable > 0 && `${counted(unreadable, "event")} that cannot be read`,
    brokenAt !== undefined && `whatever lies from position ${brokenAt} on, where the store cannot be read`,
  ].filter(Boolean);
  if (parts.length === 0) return ["No event is left out."];

  return [
    `Left out, from position ${from} on: ${parts.join("; ")}.`,
    mayHoldChanges(leftOut) &&
      "All sign-ins are left out too, and the texts, API keys and webhooks made since. What was erased since stays erased, but rights that were taken away since are back.",
    erased.length > 0 && `After a restore, erase these accounts again with "sysop erase": ${listOf(erased)}.`,
    purged.length > 0 && `After a restore, purge these nodes again with "sysop purge": ${listOf(purged)}.`,
    newPasswords.length > 0 &&
      `After a restore, these accounts need a password from "sysop passwd": ${listOf(newPasswords)}.`,
    (unreadable > 0 || brokenAt !== undefined) &&
      "What cannot be read may hold erasures, purges and new passwords too. Repeat those after a restore.",
  ].filter((line) => line !== false);
}

function listOf(items: readonly string[]): string {
  const more = items.length > MOST_NAMED ? `, and ${items.length - MOST_NAMED} more that --json lists` : "";
  return items.slice(0, MOST_NAMED).join(", ") + more;
}

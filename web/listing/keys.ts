import type { KeyboardEvent } from "react";
import { selection } from "../actions/scene.ts";
import { nameOf } from "../nodes/kinds.ts";
import type { Picking } from "./picking.ts";
import type { Rows } from "./rows.ts";

const TYPING_MS = 700;

interface Grid {
  readonly rows: Rows;
  readonly picking: Picking;
  readonly columns: number;
  /** How many lines fit in view. */
  readonly lines: number;
  open(index: number): void;
}

/** Moving about a listing by keyboard. Says whether the key was one of its own. */
export function handleKey(event: KeyboardEvent, { rows, picking, columns, lines, open }: Grid): boolean {
  const { cursor, pick } = picking;
  const withCtrl = event.ctrlKey || event.metaKey;
  if (event.altKey) return false;

  const steps: Record<string, number | undefined> = {
    ArrowDown: columns,
    ArrowUp: -columns,
    ArrowRight: columns > 1 ? 1 : undefined,
    ArrowLeft: columns > 1 ? -1 : undefined,
    PageDown: columns * lines,
    PageUp: -columns * lines,
    End: rows.count,
    Home: -rows.count,
  };
  const step = steps[event.key];
  if (step !== undefined) {
    // The first arrow selects the item under the cursor rather than skipping it.
    const stays = picking.selected.size === 0 && !withCtrl && event.key.startsWith("Arrow");
    const index = Math.max(0, Math.min(rows.count - 1, cursor + (stays ? 0 : step)));
    pick(index, event.shiftKey ? "range" : withCtrl ? "none" : "only");
  } else if (event.key === "Enter") open(cursor);
  else if (event.key === " ") pick(cursor, withCtrl ? "toggle" : "only");
  else if (event.key === "Escape") selection.set([]);
  else if (withCtrl && event.key.toLowerCase() === "a") picking.pickAll();
  else if (!withCtrl && event.key.length === 1) findByTyping(event, rows, picking);
  else return false;
  return true;
}

let typed = { text: "", at: 0 };

/** Typing the start of a name goes to it, among the rows at hand. */
function findByTyping({ key, timeStamp }: KeyboardEvent, rows: Rows, { cursor, pick }: Picking): void {
  const goesOn = timeStamp - typed.at < TYPING_MS;
  typed = { text: (goesOn ? typed.text : "") + key.toLowerCase(), at: timeStamp };
  for (let step = goesOn ? 0 : 1; step <= rows.count; step += 1) {
    const index = (cursor + step) % rows.count;
    const node = rows.at(index);
    if (node && nameOf(node).toLowerCase().startsWith(typed.text)) return void pick(index, "only");
  }
}

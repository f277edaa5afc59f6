import { type OfThread, withOthers } from "../../domain/events/threads/whole-thread.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { needToHandOver } from "../../domain/rights/handing-over.ts";
import { isOpener, messagesOf, threadAround } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import { checkDepth, checkParent } from "../checks/placement.ts";
import type { Context } from "../decision.ts";
import { findKind } from "../find.ts";

/** All that taking messages to a board needs, beyond hosting the one that they are on. */
export function checkThreadRelocation(context: Context, message: Node, board: Node): Refusal | undefined {
  if (message.parent === board.id) return undefined;
  const kind = findKind(context, message);
  if (isRefusal(kind)) return kind;
  // One message's own token says nothing of the others, so the board's rights alone count.
  const anyMessage = { ...message, token: undefined, leftIn: undefined };
  return (
    need(context, "host", board, "Putting a thread there") ??
    checkParent(board, kind) ??
    needToHandOver(context, anyMessage, board, "Moving") ??
    checkDepth(context, board)
  );
}

/** What the move of one node takes along: if it began a thread, all of that. */
export function threadMovedWith(context: Context, node: Node, parent: Node): OfThread | Refusal {
  const movesThread = node.parent !== parent.id && (isOpener(node) || node.deletedWith === node.id);
  const thread = threadAround(node);
  const ids = movesThread ? messagesOf(context.site, thread).map(({ id }) => id) : [];
  if (ids.length < 2) return { node: node.id };
  const board = context.site.nodes.get(thread.board) as Node;
  return (
    need(context, "host", board, "Moving a thread") ??
    checkThreadRelocation(context, node, parent) ?? { ...withOthers(node.id, ids), thread: thread.id }
  );
}

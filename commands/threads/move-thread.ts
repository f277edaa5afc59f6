import { withOthers } from "../../domain/events/threads/whole-thread.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { travellingOrder } from "../../domain/threads/order.ts";
import { isLive, messagesOf } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { FormerOrder } from "../../domain/undo/reverse-thread.ts";
import { formerOrder } from "../checks/placement.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { findOpened } from "../find.ts";
import { commandSchema, NodeName } from "../schema.ts";
import { findLiveThread, ThreadName } from "./find-thread.ts";
import { checkThreadRelocation } from "./relocation.ts";

export const moveThread = defineCommand({
  schema: commandSchema("MoveThread", "Moves a thread to another board. It needs host on both.", {
    thread: ThreadName,
    board: NodeName,
  }),

  decide(context, command, former: FormerOrder | undefined): Decision {
    const thread = findLiveThread(context, command.thread, "Moving a thread");
    if (isRefusal(thread)) return thread;
    const board = findOpened(context, command.board);
    if (isRefusal(board)) return board;
    if (board.id === thread.board) return accept();
    const refusal = checkThreadRelocation(context, thread.named, board);
    if (refusal) return refusal;

    const messages = messagesOf(context.site, thread);
    const first = messages.find(isLive) as Pick<Node, "id" | "order">;
    const order =
      former?.node === first.id ? formerOrder(context.site, board, former.order) : travellingOrder(first);
    return accept({
      type: "NodeMoved",
      ...withOthers(
        first.id,
        messages.map(({ id }) => id),
      ),
      thread: thread.id,
      from: { parent: thread.board, order: first.order },
      to: { parent: board.id, order },
    });
  },
});

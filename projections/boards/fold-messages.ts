import { nodesChangedBy } from "../../domain/events/threads/whole-thread.ts";
import { evolveNode } from "../../domain/evolve.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { entryOf, type Node, type NodeId } from "../../domain/tree/node.ts";
import { editedIn, type LoggedNodeEvent } from "../node-rows.ts";
import type { CollectionDraft } from "../runner/view.ts";
import { type MessageRow, postedOf, threadKeyOf } from "./rows.ts";

/** What one event did to a message. */
export interface Transition {
  readonly old: MessageRow | undefined;
  readonly row: MessageRow;
}

/** `others` are the events that are about no message. */
export async function foldMessages(
  messages: CollectionDraft<MessageRow>,
  events: readonly LoggedNodeEvent[],
): Promise<{ transitions: Transition[]; others: LoggedNodeEvent[] }> {
  await messages.load(editedIn(events));
  const transitions: Transition[] = [];
  const others: LoggedNodeEvent[] = [];
  for (const logged of events) {
    const { event } = logged;
    const isNew = event.type === "NodeCreated" && isInConversation(event);
    if (!isNew && !messages.get(entryOf(event.node))) others.push(logged);
    const ids = nodesChangedBy(event);
    for (const id of ids) {
      const old = messages.get(entryOf(id));
      if (!old && !isNew) continue;
      const node = evolveNode(old && outlineOf(old), event, logged);
      const row = rowOf(node, old?.posted ?? postedOf(node), old?.deleted ?? ids.length);
      const isForgotten = node.status === "purged" && old?.thread !== undefined && !("keepsThread" in event);
      if (isForgotten && old.status !== "purged") messages.remove(row.key);
      else messages.put(row);
      transitions.push({ old, row });
    }
  }
  return { transitions, others };
}

function rowOf(node: Node, posted: string, deleted: number): MessageRow {
  const { id, status } = node;
  const [board, thread] = [node.parent as NodeId, threadOf(node)];
  return {
    key: entryOf(id),
    id,
    board,
    posted,
    ...(thread !== id && { thread }),
    ...(status === "live" ? { inThread: threadKeyOf(board, thread), onBoard: entryOf(board) } : { status }),
    ...(node.properties.pinned === true && { pinned: true }),
    ...(node.deletedWith === id && { deletedOn: entryOf(board), deleted }),
  };
}

/** As much of the node as the row has, so that the events' own folds say what becomes of it. */
function outlineOf({ id, board, thread, status = "live", pinned, deleted }: MessageRow): Node {
  const properties = { ...(thread && { thread }), ...(pinned && { pinned }) };
  const unknown = {
    kind: "",
    name: "",
    order: "",
    version: 0,
    createdAt: "",
    createdBy: "",
    updatedAt: "",
    updatedBy: "",
  };
  return { ...unknown, id, parent: board, status, properties, ...(deleted && { deletedWith: id }) };
}

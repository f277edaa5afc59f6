import { isInConversation } from "../../domain/tree/capabilities.ts";
import { appIdOf, entryOf } from "../../domain/tree/node.ts";
import { isLoggedNodeEvent, type LoggedNodeEvent } from "../node-rows.ts";
import type { CollectionDraft, View } from "../runner/view.ts";
import { foldMessages } from "./fold-messages.ts";
import { foldThreads } from "./fold-threads.ts";
import type { MessageRow, TopRow } from "./rows.ts";

export const BBS = 2;

/** The tops of the BBS trees, and the messages gathered into threads. */
export const boards: View = {
  name: "boards",
  version: 4,
  collections: {
    tops: { key: "number" },
    messages: {
      key: "number",
      indexes: [
        ["inThread", "key"],
        ["inThread", "posted"],
        ["onBoard", "posted"],
        ["deletedOn", "key"],
      ],
    },
    threads: {
      key: "string",
      indexes: [["board", "rank"], ["board", "size"], ["latest"]],
    },
  },

  async project(rows, events) {
    const mine = events.filter(isLoggedNodeEvent).filter(({ event }) => appIdOf(event.node) === BBS);
    const messages = rows.collection<MessageRow>("messages");
    const { transitions, others } = await foldMessages(messages, mine);
    for (const logged of others) foldTop(rows.collection("tops"), logged);
    await foldThreads(rows.collection("threads"), messages, transitions);
  },
};

function foldTop(tops: CollectionDraft<TopRow>, { event }: LoggedNodeEvent): void {
  const key = entryOf(event.node);
  const isPlaced = event.type === "NodeMoved" || (event.type === "NodeCreated" && !isInConversation(event));
  if (event.type === "NodePurged") tops.remove(key);
  if (!isPlaced) return;
  const parent = event.type === "NodeMoved" ? event.to.parent : event.parent;
  if (appIdOf(parent ?? "") !== BBS) tops.put({ key, id: event.node });
  else if (event.type === "NodeMoved") tops.remove(key);
}

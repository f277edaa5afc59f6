import type { Thread } from "../domain/threads/thread.ts";
import { isLive, isOpener, openerOf, threadAround } from "../domain/threads/thread.ts";
import { isInConversation } from "../domain/tree/capabilities.ts";
import type { Node, NodeId } from "../domain/tree/node.ts";
import { threadWith } from "../projections/boards/list-messages.ts";
import { presentThread, threadAsNode } from "../projections/boards/present-threads.ts";
import { type ThreadRow, threadKeyOf, timeOfPosted } from "../projections/boards/rows.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { NodeResource } from "../projections/resources.ts";
import { shownFor } from "./find-node.ts";

/**
 * What the address of a message leads to. Only its id counts, so the address outlasts every move, and confirms no
 * name in it. The address of a message that is gone leads to the thread that it began, if that goes on.
 */
export async function shownForMessage(reading: Reading, id: NodeId): Promise<NodeResource | undefined> {
  const message = reading.site.nodes.get(id);
  if (!message || !isInConversation(message)) return undefined;
  if (isLive(message)) return shownFor(reading, message);
  const thread = threadWith(reading, id);
  const resource = thread && (await presentThread(reading, thread));
  return resource && threadAsNode(reading, resource);
}

/** A thread's page in the sitemap, by the message that stands for it there: its opener, or else its newest. */
export async function threadPagesOf(
  reading: Reading,
  messages: readonly Node[],
): Promise<Map<NodeId, Thread & { readonly lastPostAt: string }>> {
  const openers = new Map(
    messages.map((node) => [node.id, isOpener(node) ? node : openerOf(reading.site, threadAround(node))]),
  );
  const candidates = messages.filter((node) => isOpener(node) || openers.get(node.id)?.status !== "live");
  const keys = new Set(candidates.map(threadAround).map(({ board, id }) => threadKeyOf(board, id)));
  const rows =
    keys.size > 0 ? await reading.view("boards", (view) => view.get<ThreadRow>("threads", [...keys])) : [];
  return new Map(
    rows.flatMap(({ thread: id, board, last, rank }) => {
      const opener = openerOf(reading.site, { id, board });
      return opener
        ? [[isLive(opener) ? id : last, { id, board, lastPostAt: timeOfPosted(rank.slice(1)) }] as const]
        : [];
    }),
  );
}

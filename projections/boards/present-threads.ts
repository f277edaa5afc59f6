import { openerOf, type Thread } from "../../domain/threads/thread.ts";
import { pathOf } from "../../domain/tree/locate.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { formatStep, joinPath } from "../../domain/tree/paths.ts";
import { maySeeRow, nodesById } from "../catalog.ts";
import { type Reading, writerName } from "../reading/reading.ts";
import type { NodeResource, ThreadResource } from "../resources.ts";
import { messageRowsIn } from "./list-messages.ts";
import { type ThreadRow, threadKeyOf, timeOfPosted } from "./rows.ts";

export function threadOfRow({ thread, board }: ThreadRow): Thread {
  return { id: thread, board };
}

/** The opener, or else the oldest message that is left. Nothing, if the view lags and the thread has gone. */
export async function firstMessageOf(reading: Reading, thread: Thread): Promise<NodeId | undefined> {
  const opener = openerOf(reading.site, thread);
  if (opener && maySeeRow(reading, opener)) return opener.id;
  return (await messageRowsIn(reading, thread, { limit: 1 })).items[0]?.id;
}

export async function presentThreads(
  reading: Reading,
  rows: readonly ThreadRow[],
): Promise<ThreadResource[]> {
  const { site, vault } = reading;
  const ids = await Promise.all(rows.map((row) => firstMessageOf(reading, threadOfRow(row))));
  const firsts = await nodesById(
    reading,
    ids.map((id) => id ?? ""),
  );
  const openers = rows.map((row) => openerOf(site, threadOfRow(row)));
  const gone = openers.filter((opener, index) => opener?.id !== ids[index]);
  const subjectIds = gone.flatMap((opener) => opener?.content?.subject?.id ?? []);
  const subjects = subjectIds.length > 0 ? await vault.texts(subjectIds) : undefined;

  return rows.flatMap(({ thread: id, board, messages, pinned, last, rank }, index) => {
    const [first, opener, newest] = [firsts[index], openers[index], site.nodes.get(last)];
    if (first?.parent !== board) return [];
    return {
      id,
      board,
      subject: subjects?.get(opener?.content?.subject?.id ?? "") ?? first.name,
      first,
      messages,
      pinned,
      closed: site.nodes.get(id)?.properties.closed === true,
      lastPost: last,
      lastPostAt: timeOfPosted(rank.slice(1)),
      lastPostBy: newest?.parent === board ? writerName(site, newest) : "",
    };
  });
}

export async function presentThread(
  reading: Reading,
  { board, id }: Thread,
): Promise<ThreadResource | undefined> {
  const rows = await reading.view("boards", (view) =>
    view.get<ThreadRow>("threads", [threadKeyOf(board, id)]),
  );
  return (await presentThreads(reading, rows))[0];
}

/** A thread as the node whose page it is: its first message, under the thread's own address and subject. */
export function threadAsNode(reading: Reading, { id, board, subject, first }: ThreadResource): NodeResource {
  if (first.id === id || !openerOf(reading.site, { id, board })) return first;
  return { ...first, id, name: subject, path: pathOfThread(reading, { id, board }), properties: {} };
}

/** A thread has its opener's path, even if that message has been deleted or purged. */
export function pathOfThread(reading: Reading, { id, board }: Thread): string | null {
  const boardNode = reading.site.nodes.get(board);
  const above = boardNode && pathOf(reading, boardNode);
  return above ? joinPath(above, formatStep({ id })) : null;
}

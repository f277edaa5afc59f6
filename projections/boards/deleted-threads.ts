import { orThrow } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { nameOfThreadAround, openerOf, threadAround } from "../../domain/threads/thread.ts";
import { entryOf, type Node } from "../../domain/tree/node.ts";
import { type Paging, pageOf } from "../reading/paging.ts";
import { ERASED_SUBJECT } from "../reading/present-nodes.ts";
import { personOf, type Reading, writerName } from "../reading/reading.ts";
import type { DeletedThreadResource, List } from "../resources.ts";
import type { MessageRow } from "./rows.ts";

/** The trash shows to sysops, but a host must be able to find what a host may restore. The newest thread comes first. */
export async function listDeletedThreads(
  reading: Reading,
  board: Node,
  paging: Paging,
): Promise<List<DeletedThreadResource>> {
  const { site, vault } = reading;
  orThrow(need(reading, "host", board, "Seeing deleted threads") ?? board);
  const topOf = ({ id }: MessageRow): Node | undefined => {
    const top = site.nodes.get(id);
    return top?.deletedWith === id && top.parent === board.id && holds(reading, "host", top)
      ? top
      : undefined;
  };
  const query = { where: { deletedOn: entryOf(board.id) }, sortType: "number", descending: true } as const;
  const { items, next } = await reading.view("boards", (rows) =>
    pageOf<MessageRow>(rows, "messages", query, paging, (found) => found.filter(topOf)),
  );

  const found = items.flatMap((row) => {
    const top = topOf(row);
    const subject = top && (openerOf(site, threadAround(top))?.content ?? top.content)?.subject?.id;
    return top ? { top, subject, messages: row.deleted ?? 1 } : [];
  });
  const subjects = await vault.texts(found.flatMap(({ subject }) => subject ?? []));
  return {
    items: found.map(({ top, subject, messages }) => ({
      id: nameOfThreadAround(site, top),
      subject: (subject && subjects.get(subject)) ?? ERASED_SUBJECT,
      author: writerName(site, top),
      messages,
      deletedAt: top.updatedAt,
      deletedBy: personOf(site, top.updatedBy).displayName,
    })),
    next,
  };
}

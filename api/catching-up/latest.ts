import type { Static } from "typebox";
import { Type } from "typebox";
import type { Node } from "../../domain/tree/node.ts";
import { latestThreadRows } from "../../projections/boards/latest-threads.ts";
import { presentThreads, threadOfRow } from "../../projections/boards/present-threads.ts";
import type { ThreadRow } from "../../projections/boards/rows.ts";
import type { Paging } from "../../projections/reading/paging.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { List } from "../../projections/resources.ts";
import { ThreadResource } from "../../projections/resources.ts";
import type { ReadMarks } from "./mark-list.ts";
import { readMarksOf, unreadIn } from "./read-marks.ts";

export const LatestThread = Type.Object(
  {
    ...ThreadResource.properties,
    unread: Type.Integer({ description: "How many of its posts the caller has not read. 0 for a guest." }),
  },
  { title: "LatestThread" },
);
export type LatestThread = Static<typeof LatestThread>;

export async function withUnread(
  reading: Reading,
  threads: readonly ThreadResource[],
  known?: ReadMarks,
): Promise<LatestThread[]> {
  const marks = known ?? (await readMarksOf(reading));
  return Promise.all(
    threads.map(async (thread) => ({ ...thread, unread: (await unreadIn(reading, marks, thread)).count })),
  );
}

export async function listLatest(
  reading: Reading,
  paging: Paging,
  { under, unread = false }: { readonly under?: Node; readonly unread?: boolean } = {},
): Promise<List<LatestThread>> {
  const marks = await readMarksOf(reading);
  if (unread && !marks) return { items: [], next: null };
  const onlyUnread = async (rows: ThreadRow[]): Promise<ThreadRow[]> => {
    const all = await Promise.all(
      rows.map((row) =>
        unreadIn(reading, marks, { ...threadOfRow(row), lastPost: row.last, messages: row.messages }),
      ),
    );
    return rows.filter((_, index) => all[index]?.count);
  };
  const { items, next } = await latestThreadRows(reading, paging, {
    under,
    keep: unread ? onlyUnread : undefined,
  });
  return { items: await withUnread(reading, await presentThreads(reading, items), marks), next };
}

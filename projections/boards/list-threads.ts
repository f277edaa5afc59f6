import type { Node } from "../../domain/tree/node.ts";
import { type Paging, pageOf } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { List, ThreadResource } from "../resources.ts";
import { presentThreads } from "./present-threads.ts";
import type { ThreadRow } from "./rows.ts";
import { threadsByName } from "./threads-by-name.ts";

export const THREAD_SORTS = ["last-post", "replies", "subject", "author"] as const;

export interface ThreadOrder {
  readonly sort?: (typeof THREAD_SORTS)[number];
  /** The oldest, the shortest, or from Z to A. */
  readonly reverse?: boolean;
}

/** By default, pinned threads come first, and then the one whose newest live message is the latest. */
export async function listThreads(
  reading: Reading,
  board: Node,
  paging: Paging,
  { sort = "last-post", reverse = false }: ThreadOrder = {},
): Promise<List<ThreadResource>> {
  const query = {
    where: { board: board.id },
    sort: sort === "replies" ? "size" : "rank",
    descending: !reverse,
  };
  const { items, next } =
    sort === "subject" || sort === "author"
      ? await threadsByName(reading, board, paging, sort, reverse)
      : await reading.view("boards", (rows) =>
          pageOf<ThreadRow>(rows, "threads", { ...query, sortType: "string" }, paging, (found) => found),
        );
  return { items: await presentThreads(reading, items), next };
}

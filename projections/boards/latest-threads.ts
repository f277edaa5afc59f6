import { holds } from "../../domain/rights/access.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isAlive, isWithin } from "../../domain/tree/walk.ts";
import type { Paging } from "../reading/paging.ts";
import { pageOf } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import { rowsOf } from "../reading/reading.ts";
import type { List } from "../resources.ts";
import type { ThreadRow } from "./rows.ts";

export interface LatestFilter {
  readonly under?: Node;
  /** A further filter, which is given only the threads that the caller may open. */
  keep?(rows: ThreadRow[]): Promise<ThreadRow[]>;
}

/** The threads of all the boards that the caller may open, the one with the newest message first. */
export function latestThreadRows(
  reading: Reading,
  paging: Paging,
  { under, keep }: LatestFilter = {},
): Promise<List<ThreadRow>> {
  const { site } = reading;
  const boards = new Map<NodeId, boolean>();
  const isOpen = ({ board: id }: ThreadRow): boolean => {
    if (!boards.has(id)) {
      const board = site.nodes.get(id);
      boards.set(
        id,
        board !== undefined &&
          isAlive(site, board) &&
          holds(reading, "observer", board) &&
          (!under || isWithin(site, board, under.id)),
      );
    }
    return boards.get(id) === true;
  };
  const query = { sort: "latest", sortType: "string", descending: true } as const;
  return pageOf<ThreadRow>(
    rowsOf(reading, "boards"),
    "threads",
    query,
    paging,
    (found) => keep?.(found.filter(isOpen)) ?? found.filter(isOpen),
  );
}

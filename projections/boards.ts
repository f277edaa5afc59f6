import { isInConversation } from "../domain/tree/capabilities.ts";
import { appIdOf } from "../domain/tree/node.ts";
import { asNodes, maySeeRow } from "./catalog.ts";
import { foldNodes, isLoggedNodeEvent } from "./node-rows.ts";
import { type Paging, pageOf } from "./reading/paging.ts";
import type { Reading } from "./reading/reading.ts";
import type { List, NodeResource } from "./resources.ts";
import type { View } from "./runner/view.ts";

import { foldThreads, type MessageRow, placeInThread, type Transition } from "./thread-rows.ts";

export const BBS = 2;

interface BbsRow extends MessageRow {
  /** For a board at the top of a BBS tree, its key again. */
  top?: number;
}

/** The BBS trees: boards and messages, with the messages gathered into threads. */
export const boards: View = {
  name: "boards",
  version: 2,
  collections: {
    nodes: {
      key: "number",
      indexes: [
        ["parent", "order"],
        ["parent", "posted"],
        ["top"],
        ["inThread", "key"],
        ["inThread", "posted"],
      ],
    },
    threads: { key: "string", indexes: [["board", "rank"]] },
  },

  async project(rows, events) {
    const mine = events.filter(isLoggedNodeEvent).filter(({ event }) => appIdOf(event.node) === BBS);
    const nodes = rows.collection<BbsRow>("nodes");
    const transitions: Transition[] = [];
    await foldNodes(nodes, mine, (row, { position }, old) => {
      if (isInConversation(row)) {
        placeInThread(row, position);
        transitions.push({ old, row });
      } else row.top = appIdOf(row.parent ?? "") === BBS ? undefined : row.key;
      return row;
    });
    await foldThreads(rows.collection("threads"), nodes, transitions);
  },
};

export async function listTopBoards(reading: Reading, paging: Paging): Promise<List<NodeResource>> {
  const page = await reading.view("boards", (rows) =>
    pageOf<BbsRow>(rows, "nodes", { sort: "top", sortType: "number" }, paging, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return asNodes(reading, page);
}

import { asNodes, maySeeRow } from "../catalog.ts";
import { type Paging, pageOf } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { List, NodeResource } from "../resources.ts";
import type { TopRow } from "./rows.ts";

export async function listTopBoards(reading: Reading, paging: Paging): Promise<List<NodeResource>> {
  const page = await reading.view("boards", (rows) =>
    pageOf<TopRow>(rows, "tops", { sortType: "number" }, paging, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return asNodes(reading, page);
}

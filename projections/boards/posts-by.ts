import type { AccountId } from "../../domain/accounts.ts";
import { nodeOf } from "../../domain/events.ts";
import { formerMembersJoinedTo } from "../../domain/people/former-members.ts";
import { maySee } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import { asNodes } from "../catalog.ts";
import type { HistoryRow } from "../history/history-row.ts";
import { TAG } from "../history/history-row.ts";
import type { Paging } from "../reading/paging.ts";
import { pageOf } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import { rowsOf } from "../reading/reading.ts";
import type { List, NodeResource } from "../resources.ts";

/** What an account or a former member wrote, the newest first, as far as the caller may open it. */
export async function postsBy(
  reading: Reading,
  writer: AccountId,
  paging: Paging,
): Promise<List<NodeResource>> {
  const { site } = reading;
  const writers = [writer, ...formerMembersJoinedTo(site, writer).map(({ id }) => id)];
  const query = { anyWord: writers.map(TAG.writer), sortType: "number", descending: true } as const;
  const postOf = ({ logged }: HistoryRow): Node[] =>
    nodesOf(site, [nodeOf(logged.event) ?? ""]).filter((node) => maySee(reading, node));
  const { items, next } = await pageOf<HistoryRow>(
    rowsOf(reading, "history"),
    "events",
    query,
    paging,
    (found) => found.filter((row) => postOf(row).length > 0),
  );
  return asNodes(reading, { items: items.flatMap(postOf), next });
}

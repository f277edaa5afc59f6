import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { RowReader } from "../runner/view-store.ts";
import { type HistoryRow, nodeIn, versionAt } from "./history-row.ts";
import { catchUpMessages } from "./thread-versions.ts";

/** Looks up nodes' versions. One that was found for a later position often serves an earlier one too. */
export class Versions {
  readonly rows: RowReader;
  readonly #found = new Map<
    NodeId,
    { readonly position: number; readonly row: Promise<HistoryRow | undefined> }
  >();

  constructor(rows: RowReader) {
    this.rows = rows;
  }

  async at(id: NodeId, position: number): Promise<HistoryRow | undefined> {
    const known = this.#found.get(id);
    if (known && known.position >= position) {
      const row = await known.row;
      if (!row || row.key <= position) return row;
    }
    const row = this.#read(id, position);
    this.#found.set(id, { position, row });
    return row;
  }

  async #read(id: NodeId, position: number): Promise<HistoryRow | undefined> {
    const [row] = await this.rows.find<HistoryRow>("events", versionAt(id, position));
    if (!row || row.key === position || !isInConversation(nodeIn(row) ?? {})) return row;
    const versions = new Map([[id, row]]);
    await catchUpMessages(this.rows, versions, [id], position);
    return versions.get(id);
  }
}

import type { Batch, ChangeStream } from "../../commands/ports/change-stream.ts";
import { isErased, type Vault } from "../../commands/ports/vault.ts";
import type { Anchor } from "../../domain/change.ts";
import { RowDraft, type View, type ViewVault } from "./view.ts";
import type { RowReader, Writes } from "./view-store.ts";

/** Events are small, but each may name a text of a megabyte, and a batch's texts are in memory together. */
const MOST_TEXT_BYTES = 8 * 1024 * 1024;

export interface Projected {
  readonly writes: Writes;
  /** Before the batch's own end, if only its first changes were taken. */
  readonly end: Anchor;
}

class TooMuchText extends Error {}

/** A view's writes for a batch, or for as much of it as names no more text than is safe to hold. */
export async function projectBatch(
  view: View,
  rows: RowReader,
  { events, end }: Batch,
  tools: { readonly stream: ChangeStream; readonly vault: Vault },
): Promise<Projected> {
  const lastUncut = view.splitsChanges ? 1 : (events.at(-1)?.count ?? 0);
  const mostIfCut = events.length - lastUncut;
  const draft = new RowDraft(rows);
  try {
    await view.project(draft, events, mostIfCut > 0 ? rationed(tools.vault) : tools.vault);
    return { writes: draft.writes, end };
  } catch (error) {
    if (!(error instanceof TooMuchText)) throw error;
    const size = Math.min(mostIfCut, Math.ceil(events.length / 4));
    const smaller = view.splitsChanges
      ? firstEvents({ events, end }, size, tools.stream)
      : tools.stream.batchAfter(end.position - events.length, size);
    return projectBatch(view, rows, await smaller, tools);
  }
}

/** No more than so many of a batch's events, even if that ends inside a change. */
export async function firstEvents(batch: Batch, count: number, stream: ChangeStream): Promise<Batch> {
  if (count >= batch.events.length) return batch;
  const position = batch.end.position - batch.events.length + count;
  const hash = await stream.hashAt(position);
  if (hash === undefined) throw new Error(`The log no longer reaches position ${position}.`);
  return { events: batch.events.slice(0, count), end: { position, hash } };
}

/**
 * Goes by the sizes that the view has asked for itself, so it costs no further look at the vault. Copies
 * share a text but each gets a row, so a text counts as often as the view has named it.
 */
function rationed(vault: Vault): ViewVault {
  const sizes = new Map<string, number>();
  return {
    async describe(ids) {
      const entries = await vault.describe(ids);
      for (const id of ids) {
        const entry = entries.get(id);
        if (entry && !isErased(entry)) sizes.set(id, (sizes.get(id) ?? 0) + entry.size);
      }
      return entries;
    },
    async texts(ids) {
      if (ids.reduce((sum, id) => sum + (sizes.get(id) ?? 0), 0) > MOST_TEXT_BYTES) throw new TooMuchText();
      return vault.texts(ids);
    },
  };
}

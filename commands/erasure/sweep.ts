import { setImmediate, setTimeout } from "node:timers/promises";
import { contentOf } from "../../domain/events.ts";
import type { Limits } from "../../domain/limits.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { idsFrom } from "../content.ts";
import { type ContentInfo, everyRecord, isErased, type Vault } from "../ports/vault.ts";
import type { EraserTools } from "./eraser.ts";

const CURSOR = { shelf: "site", key: "swept-through" };
const AT_ONCE = 1000;
const FIRST_AFTER_MS = 5 * 60_000;
const EVERY_MS = 6 * 3600_000;

type Tools = Pick<EraserTools, "replica" | "vault" | "history"> & {
  readonly limits: Limits;
  readonly signal: AbortSignal;
};

/** Sweeps a while after the start, and then from time to time, until the signal. */
export async function keepSweeping(tools: Tools, onFault: (fault: unknown) => void): Promise<void> {
  const { signal, limits } = tools;
  for (let pause = FIRST_AFTER_MS; !signal.aborted; pause = EVERY_MS) {
    await setTimeout(Math.min(pause, limits.uploadSeconds * 1000), undefined, { signal })
      .then(() => sweep(tools))
      .catch((fault) => signal.aborted || onFault(fault));
  }
}

/** Clears the vault of what has run out: records past their `expires`, and content that no event refers to. */
export async function sweep(tools: Tools): Promise<void> {
  // Twice the time in which an upload may be named, so that no command in flight can still want it.
  const before = new Date(Date.now() - 2000 * tools.limits.uploadSeconds).toISOString();
  await removeExpired(tools.vault);
  await tools.vault.discardUnfinished(before);
  await discardUnused(tools, before);
}

async function removeExpired({ records }: Vault): Promise<void> {
  const now = new Date().toISOString();
  for (const shelf of await records.shelves()) {
    const all = await everyRecord<{ readonly expires?: string }>(records, shelf);
    const expired = all.filter(({ value }) => value.expires !== undefined && value.expires < now);
    if (expired.length > 0) {
      await records.remove(
        shelf,
        expired.map(({ key }) => key),
      );
    }
  }
}

/** Content ids rise with time, so a cursor keeps each piece from being looked at twice. */
async function discardUnused(tools: Tools, before: string): Promise<void> {
  const { vault, history, replica, signal } = tools;
  // Content from before the founding belongs to some other log, and is not this site's to throw away.
  const founded = replica.site.nodes.get(ROOT)?.createdAt ?? before;
  const firstYoung = idsFrom(Date.parse(before));
  const cursor = (await vault.records.get<string>(CURSOR.shelf, CURSOR.key)) ?? "";
  // A cursor that a wrong clock has left in the future would pass over all that is stored until then.
  const start = cursor < firstYoung ? cursor : "";
  const unused = new Set<string>();
  let above = start;

  for (let isDone = false; !isDone; await setImmediate(undefined, { signal })) {
    const page = await vault.list({ above, limit: AT_ONCE });
    const young = page.findIndex((entry) =>
      isErased(entry) ? entry.id >= firstYoung : entry.storedAt >= before,
    );
    const old = young < 0 ? page : page.slice(0, young);
    const ids = old
      .filter((entry): entry is ContentInfo => !isErased(entry) && entry.storedAt >= founded)
      .map(({ id }) => id);
    for (const id of ids) unused.add(id);
    for await (const { event } of history.usesOf(ids)) {
      for (const { id } of contentOf(event)) unused.delete(id);
    }
    above = old.at(-1)?.id ?? above;
    isDone = old.length < AT_ONCE;
  }

  // A view is only a view. Before any of the truth is thrown away, the log itself must agree.
  for (
    let position = 0;
    unused.size > 0 && position < replica.head.position;
    await setImmediate(undefined, { signal })
  ) {
    const { events, end } = await replica.batchAfter(position);
    for (const { event } of events) for (const { id } of contentOf(event)) unused.delete(id);
    position = end.position;
  }
  if (unused.size > 0) await vault.discard([...unused]);
  if (above !== cursor) await vault.records.put({ ...CURSOR, value: above });
}

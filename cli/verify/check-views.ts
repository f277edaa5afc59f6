import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Finding } from "../../api/verification.ts";
import type { Replica } from "../../commands/writer/replica.ts";
import { sameJson } from "../../domain/json.ts";
import { scan } from "../../projections/reading/paging.ts";
import { firstEvents, projectBatch } from "../../projections/runner/project-batch.ts";
import type { View } from "../../projections/runner/view.ts";
import {
  type Generation,
  GenerationGone,
  type GenerationStore,
  type Key,
  type RowReader,
} from "../../projections/runner/view-store.ts";
import { openScratchViews, type Stores } from "../../stores/open-stores.ts";
import type { ShowProgress } from "../terminal/progress.ts";

const ROUNDS = 20;

interface Suspect {
  readonly collection: string;
  readonly key: Key;
}

/** Replays the log into a scratch store, and compares each live view with that, row by row. */
export async function checkViews(
  stores: Stores,
  replica: Replica,
  views: readonly View[],
  show: ShowProgress,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const view of views) {
    const folder = await mkdtemp(join(tmpdir(), "sysop-verify-"));
    const scratch = openScratchViews(folder);
    try {
      const fresh = scratch.open(view, (await scratch.create(view)).number);
      const problem = await new ViewCheck(stores, replica, view, fresh, show).run();
      if (problem) {
        findings.push({
          check: "views",
          problem: `The view "${view.name}" ${problem}. Run "sysop rebuild ${view.name}".`,
        });
      }
    } finally {
      await scratch.close();
      await rm(folder, { recursive: true, force: true });
    }
  }
  return findings;
}

class ViewCheck {
  readonly #stores: Stores;
  readonly #replica: Replica;
  readonly #view: View;
  readonly #fresh: GenerationStore;
  readonly #show: ShowProgress;
  #position = 0;

  constructor(stores: Stores, replica: Replica, view: View, fresh: GenerationStore, show: ShowProgress) {
    this.#stores = stores;
    this.#replica = replica;
    this.#view = view;
    this.#fresh = fresh;
    this.#show = show;
  }

  /** A server may be moving the view meanwhile, so a difference counts only if it stays. */
  async run(): Promise<string | undefined> {
    let suspects: Suspect[] | undefined;
    for (let round = 0; round < ROUNDS; round += 1) {
      const live = await this.#live();
      // A view that is absent or outdated holds nothing wrong: it is built at the next start.
      if (live?.version !== this.#view.version || live.checkpoint.position < this.#position) return undefined;
      if ((await this.#replica.hashAt(live.checkpoint.position)) !== live.checkpoint.hash) {
        return "was built from another log";
      }
      await this.#replayTo(live.checkpoint.position);
      const rows = this.#stores.views.open(this.#view, live.number);
      try {
        suspects = await this.#differences(rows, suspects);
      } catch (error) {
        if (error instanceof GenerationGone) continue;
        throw error;
      }
      if (suspects.length === 0) return undefined;
      await rows.settle?.();
      const after = (await this.#live())?.checkpoint.position ?? 0;
      const touched = await this.#replayTo(after);
      const wrong = suspects.find(({ collection, key }) => !touched.has(`${collection} ${key}`));
      if (wrong) return `differs from a fresh replay, in row ${wrong.key} of "${wrong.collection}"`;
    }
    return undefined;
  }

  async #live(): Promise<Generation | undefined> {
    return (await this.#stores.views.generations()).findLast(
      ({ view, live }) => live && view === this.#view.name,
    );
  }

  /** Gives the rows that the replay wrote. */
  async #replayTo(position: number): Promise<Set<string>> {
    const touched = new Set<string>();
    const isFirst = this.#position === 0;
    if (position > this.#replica.head.position) await this.#replica.catchUp();
    while (this.#position < position) {
      const left = position - this.#position;
      const changes = await this.#replica.batchAfter(this.#position, Math.min(2000, left));
      const batch = await firstEvents(changes, left, this.#replica);
      const tools = { stream: this.#replica, vault: this.#stores.vault };
      const { writes, end } = await projectBatch(this.#view, this.#fresh, batch, tools);
      await this.#fresh.commit(this.#position, end, writes);
      for (const [collection, rows] of isFirst ? [] : writes) {
        for (const key of rows.keys()) touched.add(`${collection} ${key}`);
      }
      await setImmediate();
      this.#position = end.position;
      this.#show(`Replaying ${this.#view.name}`, end.position, position);
    }
    return touched;
  }

  async #differences(live: RowReader, among: Suspect[] | undefined): Promise<Suspect[]> {
    const suspects: Suspect[] = [];
    for (const collection of Object.keys(this.#view.collections)) {
      const compare = async (keys: Key[]): Promise<void> => {
        const byKey = async (rows: RowReader) =>
          new Map((await rows.get(collection, keys)).map((row) => [row.key, row]));
        const [actual, expected] = [await byKey(live), await byKey(this.#fresh)];
        for (const key of keys) {
          if (!sameJson(actual.get(key), expected.get(key))) suspects.push({ collection, key });
        }
      };
      if (among) {
        await compare(among.filter((suspect) => suspect.collection === collection).map(({ key }) => key));
      }
      for (const side of among ? [] : [live, this.#fresh]) {
        for await (const run of scan(side, collection, {})) await compare(run.map(({ key }) => key));
      }
    }
    return suspects;
  }
}

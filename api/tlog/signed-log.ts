import { setTimeout } from "node:timers/promises";
import { randomHex } from "../../commands/content.ts";
import type { LogRecord } from "../../commands/ports/event-log.ts";
import { DamagedLog, Unavailable } from "../../commands/ports/store-faults.ts";
import { siteSecret } from "../../commands/site-secret.ts";
import { WorkThread } from "../../commands/work-thread.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Desk } from "../desk.ts";
import { SigningKey } from "./checkpoint.ts";
import type { Leaves, Part } from "./entries.ts";
import { leavesOf, partsOf } from "./entries.ts";
import type { TileReader } from "./merkle.ts";
import { perfectHash, splitHashes, subtreeHash, TILE_WIDTH, widthOf } from "./merkle.ts";
import type { TreeHead } from "./tree-records.ts";
import { putFullTile, readFullTile, readTreeHead, swapTreeHead } from "./tree-records.ts";

const SIGN_EVERY_MS = 2000;
const TILES_KEPT = 16;
/** From this many new tiles on, hashing them would be felt by requests, and repays the start of a thread. */
const TILES_FOR_A_THREAD = 4;

/**
 * The log as a Merkle tree. The tree follows from the log and the site's secret alone, so any process may extend it,
 * and two can only ever sign beginnings of the same one. A checkpoint is stored before anybody sees it.
 */
export class SignedLog {
  readonly #desk: Desk;
  readonly #closing: AbortSignal;
  readonly #onNewOrigin: (remark: string) => void;
  /** By the chain's hash at a tile's last event, which tells one history from any other. */
  readonly #leaves = new Map<string, Leaves>();
  #key: SigningKey | undefined;
  #thread: WorkThread<readonly LogRecord[], string> | undefined;
  #signing: Promise<TreeHead> | undefined;
  #isChecked = false;

  constructor(desk: Desk, closing: AbortSignal, onNewOrigin: (remark: string) => void) {
    this.#desk = desk;
    this.#closing = closing;
    this.#onNewOrigin = onNewOrigin;
  }

  async keepSigning(onFault: (fault: unknown) => void): Promise<void> {
    const signal = this.#closing;
    for (
      let signed = 0;
      !signal.aborted;
      await setTimeout(SIGN_EVERY_MS, undefined, { signal }).catch(() => undefined)
    ) {
      try {
        const { position } = this.#desk.replica.head;
        if (position > signed) signed = (await this.covering(position)).last.position;
        else if (!this.#signing) await this.#endThread();
      } catch (fault) {
        if (!signal.aborted && !(fault instanceof Unavailable)) onFault(fault);
      }
    }
    await this.#signing?.catch(() => undefined);
    await this.#endThread();
  }

  async key(): Promise<SigningKey> {
    this.#key ??= new SigningKey(Buffer.from(await siteSecret(this.#desk.vault.records, "tlog-key"), "hex"));
    return this.#key;
  }

  /** The latest tree, signed now if it does not reach a position that this process has seen. */
  async covering(position = 1): Promise<TreeHead> {
    let head = this.#isChecked ? await readTreeHead(this.#desk.vault.records) : undefined;
    while (!head || head.last.position < position) {
      this.#signing ??= this.#sign().finally(() => {
        this.#signing = undefined;
      });
      head = await this.#signing;
    }
    return head;
  }

  tilesOf({ last, edge }: Pick<TreeHead, "last" | "edge">): TileReader {
    return async (level, index) => {
      const width = widthOf(last.position, level, index);
      if (level === 0) return (await this.leaves(index, width)).hashes;
      if (width === TILE_WIDTH) return readFullTile(this.#desk.vault.records, level, index);
      return splitHashes(Buffer.from(edge[level - 1] ?? "", "base64"));
    };
  }

  async leaves(index: number, width: number): Promise<Leaves> {
    const last = (await this.#desk.replica.hashAt(index * TILE_WIDTH + width)) ?? "";
    const known = this.#leaves.get(last);
    if (known) return known;

    const records = await this.recordsAfter(index * TILE_WIDTH, width);
    const leaves = leavesOf(records, await this.#secret());
    this.#leaves.set(records.at(-1)?.hash ?? "", leaves);
    for (const oldest of this.#leaves.keys()) if (this.#leaves.size > TILES_KEPT) this.#leaves.delete(oldest);
    return leaves;
  }

  async partsOf(records: readonly LogRecord[]): Promise<Part[][]> {
    const secret = await this.#secret();
    return records.map((record) => partsOf(record, secret));
  }

  async recordsAfter(position: number, count: number): Promise<LogRecord[]> {
    const records: LogRecord[] = [];
    while (records.length < count) {
      const more = await this.#desk.log.read(position + records.length, count - records.length);
      if (more.length === 0) throw new DamagedLog(position + records.length + 1, "the event is missing");
      records.push(...more);
    }
    return records;
  }

  #secret(): Promise<string> {
    return siteSecret(this.#desk.vault.records, "tlog-salt");
  }

  /** The hash over a full tile of leaves, in a tree that is growing to `size`. */
  async #hashOfTile(tile: number, size: number): Promise<Buffer> {
    const [records, secret] = [await this.recordsAfter(tile * TILE_WIDTH, TILE_WIDTH), await this.#secret()];
    if (size >= (tile + TILES_FOR_A_THREAD) * TILE_WIDTH) {
      const resourceLimits = { maxYoungGenerationSizeMb: 3 };
      this.#thread ??= new WorkThread("#tile-worker", { workerData: secret, resourceLimits });
    }
    return this.#thread
      ? Buffer.from(await this.#thread.ask(records, this.#closing), "hex")
      : perfectHash(leavesOf(records, secret).hashes);
  }

  async #endThread(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.end();
  }

  async #sign(): Promise<TreeHead> {
    const { vault, replica } = this.#desk;
    const key = await this.key();
    for (;;) {
      const stored = await readTreeHead(vault.records);
      const rupture = stored && (await this.#ruptureAfter(stored));
      const base = rupture ? undefined : stored;
      // The replica holds only whole, durable changes.
      const last = replica.head;
      if (base && base.last.position >= last.position) {
        this.#isChecked = true;
        return base;
      }
      const origin = base?.origin ?? (rupture ? `${key.name}/${randomHex(4)}` : key.name);
      const remark = base ? base.remark : rupture;
      const edge = await this.#grownEdge(base, last.position);
      const root = await subtreeHash(this.tilesOf({ last, edge }), 0, last.position);
      const note = key.sign({ origin, size: last.position, root, remark });
      const next = { origin, ...(remark && { remark }), last, edge, note };
      const head = await swapTreeHead(vault.records, next, stored);
      if (!head) continue;
      if (rupture) this.#onNewOrigin(rupture);
      this.#isChecked = true;
      return head;
    }
  }

  /** Why the log may not go on from a signed tree, if it may not. */
  async #ruptureAfter({ origin, last, restoredTo }: TreeHead): Promise<string | undefined> {
    if (restoredTo !== undefined) return `Follows ${origin}, restored from a backup of ${restoredTo} events.`;
    if ((await this.#desk.replica.hashAt(last.position)) === last.hash) return undefined;
    return `Follows ${origin}, whose ${last.position} signed events are no longer the log's beginning.`;
  }

  /** Adds the hash of each tile of leaves that has filled since, and stores the higher tiles that fill in turn. */
  async #grownEdge(base: TreeHead | undefined, size: number): Promise<string[]> {
    const edge = (base?.edge ?? []).map((tile) => splitHashes(Buffer.from(tile, "base64")));
    for (
      let tile = Math.floor((base?.last.position ?? 0) / TILE_WIDTH);
      widthOf(size, 0, tile) === TILE_WIDTH;
      tile += 1
    ) {
      this.#closing.throwIfAborted();
      let hash = await this.#hashOfTile(tile, size);
      for (let level = 1; ; level += 1) {
        const hashes = [...(edge[level - 1] ?? []), hash];
        edge[level - 1] = hashes.length === TILE_WIDTH ? [] : hashes;
        if (hashes.length < TILE_WIDTH) break;

        await putFullTile(this.#desk.vault.records, level, Math.floor(tile / TILE_WIDTH ** level), hashes);
        hash = perfectHash(hashes);
      }
      await yieldIfBusy();
    }
    return edge.map((hashes) => Buffer.concat(hashes).toString("base64"));
  }
}

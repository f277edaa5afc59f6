import type { LogRecord } from "../../commands/ports/event-log.ts";
import { DamagedLog } from "../../commands/ports/store-faults.ts";
import { siteSecret } from "../../commands/site-secret.ts";
import { WorkThread } from "../../commands/work-thread.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Desk } from "../desk.ts";
import { type Leaves, leavesOf, type Part, partsOf } from "./entries.ts";
import { perfectHash, splitHashes, TILE_WIDTH, type TileReader, widthOf } from "./merkle.ts";
import { putFullTile, readFullTile, type TreeHead } from "./tree-records.ts";

const TILES_KEPT = 16;
/** From this many new tiles on, hashing them would be felt by requests, and repays the start of a thread. */
const TILES_FOR_A_THREAD = 4;

type Tree = Pick<TreeHead, "last" | "edge">;

/** The log as a Merkle tree. The leaves are worked out from the log, and the tiles above them are in the vault. */
export class LogTree {
  readonly #desk: Desk;
  readonly #closing: AbortSignal;
  /** By the chain's hash at a tile's last event, which tells one history from any other. */
  readonly #leaves = new Map<string, Leaves>();
  #thread: WorkThread<readonly LogRecord[], string> | undefined;

  constructor(desk: Desk, closing: AbortSignal) {
    this.#desk = desk;
    this.#closing = closing;
  }

  tilesOf({ last, edge }: Tree): TileReader {
    return async (level, index) => {
      const width = widthOf(last.position, level, index);
      if (level === 0) return (await this.leaves(index, width)).hashes;
      if (width === TILE_WIDTH) return readFullTile(this.#desk.vault.records, level, index);
      return splitHashes(Buffer.from(edge[level - 1] ?? "", "base64"));
    };
  }

  /** The first `width` leaves of a tile. */
  async leaves(index: number, width: number): Promise<Leaves> {
    const last = (await this.#desk.replica.hashAt(index * TILE_WIDTH + width)) ?? "";
    const known = this.#leaves.get(last);
    if (known) return known;

    const records = await this.#recordsAfter(index * TILE_WIDTH, width);
    const leaves = leavesOf(records, await this.#secret());
    this.#leaves.set(records.at(-1)?.hash ?? "", leaves);
    for (const oldest of this.#leaves.keys()) if (this.#leaves.size > TILES_KEPT) this.#leaves.delete(oldest);
    return leaves;
  }

  /** Reads the events from `first` to `last`, and gives a way to cut the one at a position into its salted parts. */
  async partsBetween(first: number, last: number): Promise<(position: number) => Part[]> {
    const [records, secret] = [await this.#recordsAfter(first - 1, last - first + 1), await this.#secret()];
    return (position) => partsOf(records[position - first] as LogRecord, secret);
  }

  /**
   * The edge of the tree of `size` leaves that continues `base`. It hashes each tile of leaves that has filled since,
   * and stores the higher tiles that fill in turn.
   */
  async grownEdge(base: Tree | undefined, size: number): Promise<string[]> {
    const edge = (base?.edge ?? []).map((tile) => splitHashes(Buffer.from(tile, "base64")));
    const firstUnhashed = Math.floor((base?.last.position ?? 0) / TILE_WIDTH);
    for (let tile = firstUnhashed; widthOf(size, 0, tile) === TILE_WIDTH; tile += 1) {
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

  /** The thread starts again when it is next needed. Do not call this while an edge is being grown. */
  async endThread(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.end();
  }

  /** The hash over a full tile of leaves, in a tree that is growing to `size`. */
  async #hashOfTile(tile: number, size: number): Promise<Buffer> {
    const [records, secret] = [await this.#recordsAfter(tile * TILE_WIDTH, TILE_WIDTH), await this.#secret()];
    if (size >= (tile + TILES_FOR_A_THREAD) * TILE_WIDTH) {
      const resourceLimits = { maxYoungGenerationSizeMb: 3 };
      this.#thread ??= new WorkThread("#tile-worker", { workerData: secret, resourceLimits });
    }
    return this.#thread
      ? Buffer.from(await this.#thread.ask(records, this.#closing), "hex")
      : perfectHash(leavesOf(records, secret).hashes);
  }

  async #recordsAfter(position: number, count: number): Promise<LogRecord[]> {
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
}

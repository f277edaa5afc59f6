import { setTimeout } from "node:timers/promises";
import { randomHex } from "../../commands/content.ts";
import { Unavailable } from "../../commands/ports/store-faults.ts";
import type { Anchor } from "../../domain/change.ts";
import type { Desk } from "../desk.ts";
import { rootIn, type SigningKey } from "./checkpoint.ts";
import { LogTree } from "./log-tree.ts";
import { subtreeHash } from "./merkle.ts";
import { readTreeHead, signingKeyOf, swapTreeHead, type TreeHead } from "./tree-records.ts";

const SIGN_EVERY_MS = 2000;

type Grown = Pick<TreeHead, "last" | "edge"> & { readonly root: Buffer };

/**
 * Signs the log's tree as it grows. The tree follows from the log and the site's secret alone, so any process may
 * extend it. A checkpoint is stored before anybody sees it, and only in place of the one that it was checked against.
 */
export class SignedLog {
  readonly tree: LogTree;
  readonly #desk: Desk;
  readonly #closing: AbortSignal;
  readonly #onNewOrigin: (remark: string) => void;
  #key: SigningKey | undefined;
  #signing: Promise<TreeHead> | undefined;
  /** Until this process has held the stored head against its log, that head may be from before a restore. */
  #isChecked = false;

  constructor(desk: Desk, closing: AbortSignal, onNewOrigin: (remark: string) => void) {
    this.tree = new LogTree(desk, closing);
    this.#desk = desk;
    this.#closing = closing;
    this.#onNewOrigin = onNewOrigin;
  }

  async keepSigning(onFault: (fault: unknown) => void): Promise<void> {
    const signal = this.#closing;
    let signed = 0;
    while (!signal.aborted) {
      try {
        const { position } = this.#desk.replica.head;
        if (position > signed) signed = (await this.covering(position)).last.position;
        else if (!this.#signing) await this.tree.endThread();
      } catch (fault) {
        if (!signal.aborted && !(fault instanceof Unavailable)) onFault(fault);
      }
      await setTimeout(SIGN_EVERY_MS, undefined, { signal }).catch(() => undefined);
    }
    await this.#signing?.catch(() => undefined);
    await this.tree.endThread();
  }

  async key(): Promise<SigningKey> {
    this.#key ??= await signingKeyOf(this.#desk.vault.records);
    return this.#key;
  }

  /** The latest signed tree. If that ends before `position`, which this process must have reached, it signs a new one. */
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

  async #sign(): Promise<TreeHead> {
    const { records } = this.#desk.vault;
    for (;;) {
      const stored = await readTreeHead(records);
      // The replica holds only whole, durable changes.
      const { head: last } = this.#desk.replica;
      const next = (stored && (await this.#continued(stored, last))) ?? (await this.#begun(stored, last));
      if (next !== stored && !(await swapTreeHead(records, next, stored))) continue;
      if (next.remark && next.origin !== stored?.origin) this.#onNewOrigin(next.remark);
      this.#isChecked = true;
      return next;
    }
  }

  /** The next checkpoint under the same origin. Nothing if that might disagree with one that has been signed. */
  async #continued(stored: TreeHead, last: Anchor): Promise<TreeHead | undefined> {
    const { position: size, hash } = stored.last;
    if (stored.restoredTo !== undefined || (await this.#desk.replica.hashAt(size)) !== hash) return undefined;
    if (size >= last.position) return stored;

    const grown = await this.#grown(stored, last);
    // The newest leaves were worked out again, and an event can be altered while the chain's hashes are left alone.
    const beginning = await subtreeHash(this.tree.tilesOf(grown), 0, size);
    return beginning.equals(rootIn(stored.note))
      ? this.#signed(grown, stored.origin, stored.remark)
      : undefined;
  }

  /** The first checkpoint of an origin: the site's first, or one that follows `ended`. */
  async #begun(ended: TreeHead | undefined, last: Anchor): Promise<TreeHead> {
    const { name } = await this.key();
    const grown = await this.#grown(undefined, last);
    return ended
      ? this.#signed(grown, `${name}/${randomHex(4)}`, whyEnded(ended))
      : this.#signed(grown, name);
  }

  async #grown(base: TreeHead | undefined, last: Anchor): Promise<Grown> {
    const edge = await this.tree.grownEdge(base, last.position);
    return { last, edge, root: await subtreeHash(this.tree.tilesOf({ last, edge }), 0, last.position) };
  }

  async #signed({ last, edge, root }: Grown, origin: string, remark?: string): Promise<TreeHead> {
    const note = (await this.key()).sign({ origin, size: last.position, root, remark });
    return { origin, ...(remark && { remark }), last, edge, note };
  }
}

function whyEnded({ origin, last, restoredTo }: TreeHead): string {
  return restoredTo === undefined
    ? `Follows ${origin}, whose ${last.position} signed events are no longer the log's beginning.`
    : `Follows ${origin}, restored from a backup of ${restoredTo} events.`;
}

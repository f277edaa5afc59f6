import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import type { Collection, Db, Filter, UpdateFilter } from "mongodb";
import type { Anchor } from "../../domain/change.ts";
import type { MongoDatabase } from "./database.ts";
import { generationsIn, type StoredGeneration, type Writing } from "./generations.ts";
import { type Piece, writePiece } from "./pieces.ts";
import { transact } from "./transactions.ts";

const LOOK_EVERY_MS = 100;
/** A commit that has not moved for this long is taken to have lost its process. */
const STALLED_MS = 3000;

interface Staged {
  readonly _id: string;
  readonly commit: string;
  readonly from: number;
  readonly piece: Piece;
}

function stagedIn(db: Db, view: string, generation: number): Collection<Staged> {
  return db.collection(`${view}.${generation}.+staged`);
}

/** Removes the pieces of commits that the checkpoint has passed, whether they won, lost or were cut off. */
export async function removeStaged(
  db: Db,
  { view, _id, position }: Pick<StoredGeneration, "view" | "_id" | "position">,
): Promise<void> {
  await stagedIn(db, view, _id).deleteMany({ from: { $lt: position } });
}

/**
 * Moves one generation's checkpoint. A commit of one piece is one transaction. A larger one first stages
 * its pieces, and wins by noting them in the generation. From then on any process can write them, each in
 * a transaction that counts it, and the last of these moves the checkpoint.
 */
export class Commits {
  readonly #database: MongoDatabase;
  readonly #view: string;
  readonly #number: number;
  readonly #staged: Collection<Staged>;

  constructor(database: MongoDatabase, view: string, number: number) {
    this.#database = database;
    this.#view = view;
    this.#number = number;
    this.#staged = stagedIn(database.db, view, number);
  }

  /** `false` if the checkpoint was not at `from`, or another commit from there has won. */
  async commit(
    from: number,
    to: Anchor,
    pieces: AsyncIterable<{ piece: Piece; isLast: boolean }>,
  ): Promise<boolean> {
    const idle = { position: from, writing: { $exists: false } };
    const writing = { commit: randomUUID(), to, pieces: 0, done: 0 };
    const { commit } = writing;
    for await (const { piece, isLast } of pieces) {
      if (isLast && writing.pieces === 0) {
        if (await this.#write(idle, { $set: to }, piece)) return true;
        break;
      }
      // Staging is given up as soon as another runner has won.
      const stored = await this.#stored();
      if (stored?.position !== from || stored.writing) break;
      const _id = `${commit} ${writing.pieces++}`;
      await this.#database.run(() => this.#staged.insertOne({ _id, commit, from, piece }));
      if (isLast && (await this.#write(idle, { $set: { writing } }, []))) {
        await this.#finish(writing);
        await this.settle();
        return true;
      }
    }
    if (writing.pieces > 0) await this.#database.run(() => this.#staged.deleteMany({ commit }));
    await this.settle();
    return false;
  }

  /** Waits for the staged commit that is being written, if there is one, and takes it over if it stalls. */
  async settle(): Promise<void> {
    let seen: Writing | undefined;
    for (let movedAt = 0; ; await setTimeout(LOOK_EVERY_MS)) {
      const writing = (await this.#stored())?.writing;
      if (!writing || (seen && writing.commit !== seen.commit)) return;
      if (writing.done !== seen?.done) movedAt = Date.now();
      seen = writing;
      if (Date.now() - movedAt > STALLED_MS) await this.#finish(writing);
    }
  }

  /** Ends early if another process has written a piece meanwhile, and so has taken over. */
  async #finish({ commit, to, pieces, done }: Writing): Promise<void> {
    for (let n = done; n < pieces; n += 1) {
      const staged = await this.#database.run(() => this.#staged.findOne({ _id: `${commit} ${n}` }));
      if (!staged && (await this.#stored())?.writing?.commit === commit) {
        throw new Error(`A staged piece of the view is missing. Run "sysop rebuild ${this.#view}".`);
      }
      const due = { "writing.commit": commit, "writing.done": n };
      const counted: UpdateFilter<StoredGeneration> =
        n + 1 < pieces ? { $set: { "writing.done": n + 1 } } : { $set: to, $unset: { writing: true } };
      if (!staged || !(await this.#write(due, counted, staged.piece))) return;
    }
    const passed = { view: this.#view, _id: this.#number, position: to.position };
    await this.#database.run(() => removeStaged(this.#database.db, passed));
  }

  /** The generation is written first: of two runners, only one gets past that. */
  #write(
    expected: Filter<StoredGeneration>,
    update: UpdateFilter<StoredGeneration>,
    piece: Piece,
  ): Promise<boolean> {
    const { client, db } = this.#database;
    return this.#database.run(() =>
      transact(client, async (session) => {
        const moved = await generationsIn(db).updateOne({ ...expected, _id: this.#number }, update, {
          session,
        });
        if (moved.matchedCount > 0) await writePiece(db, piece, session);
        return moved.matchedCount > 0;
      }),
    );
  }

  #stored(): Promise<StoredGeneration | null> {
    return this.#database.run(() => generationsIn(this.#database.db).findOne({ _id: this.#number }));
  }
}

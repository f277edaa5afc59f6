import type { ClientSession, Db, Document } from "mongodb";
import type { Key } from "../../projections/runner/view-store.ts";

// A server holds all that a transaction changes in its cache, and gives up on one that fills about a
// sixth of it. So writes are weighed in bytes of cache, and cut into pieces that the smallest cache takes.

const PIECE_WEIGHT = 6 * 1024 * 1024;
/** What an index entry costs, whether it comes or goes. Each word of a row is one. */
const ENTRY_WEIGHT = 160;
const ENTRIES_BESIDE_WORDS = 4;
/** What BSON adds to a value for its type, its length and its place in a list. */
const ELEMENT_BYTES = 12;

export type Stored = Document & { _id: Key };

/** What is done to one document. It is never cut. */
export interface Step {
  readonly collection: string;
  readonly remove?: Key;
  readonly insert?: Stored;
  readonly weight: number;
}

/** What one transaction does, by collection. */
export type Piece = { readonly collection: string; readonly remove: Key[]; readonly insert: Stored[] }[];

export function weightOf(bytes: number, words: number): number {
  return bytes + (words + ENTRIES_BESIDE_WORDS) * ENTRY_WEIGHT;
}

export function weigh(document: Document): number {
  return weightOf(bytesIn(document), document.words?.length ?? 0);
}

/** About the size as BSON. The driver's exact figure takes as long as writing the document does. */
function bytesIn(value: unknown): number {
  if (typeof value === "string")
    return ELEMENT_BYTES + (value.length > 32 ? Buffer.byteLength(value) : value.length);
  let bytes = ELEMENT_BYTES;
  if (value instanceof Uint8Array) bytes += value.length;
  else if (Array.isArray(value)) for (const item of value) bytes += bytesIn(item);
  else if (typeof value === "object")
    for (const name in value) bytes += name.length + bytesIn(value[name as keyof object]);
  return bytes;
}

/** At least one, in the order of the steps. The last is marked, and none is made before it is asked for. */
export async function* inPieces(
  runs: AsyncIterable<Iterable<Step>>,
): AsyncGenerator<{ piece: Piece; isLast: boolean }> {
  let piece: Piece = [];
  let weight = 0;
  for await (const steps of runs) {
    for (const { collection, remove, insert, weight: more } of steps) {
      if (weight > 0 && weight + more > PIECE_WEIGHT) {
        yield { piece, isLast: false };
        [piece, weight] = [[], 0];
      }
      weight += more;
      let writes = piece.find((other) => other.collection === collection);
      if (!writes) {
        writes = { collection, remove: [], insert: [] };
        piece.push(writes);
      }
      if (remove !== undefined) writes.remove.push(remove);
      if (insert) writes.insert.push(insert);
    }
  }
  yield { piece, isLast: true };
}

/** The server inserts in batches but upserts one by one, so removing and inserting is the quicker. */
export async function writePiece(db: Db, piece: Piece, session: ClientSession): Promise<void> {
  for (const { collection, remove, insert } of piece) {
    const documents = db.collection<Stored>(collection);
    if (remove.length > 0) await documents.deleteMany({ _id: { $in: remove } }, { session });
    if (insert.length > 0) await documents.insertMany(insert, { session });
  }
}

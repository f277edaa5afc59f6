// The tree of RFC 6962, kept as the tiles of C2SP's tlog-tiles.
import { hash } from "node:crypto";

const TILE_HEIGHT = 8;
export const TILE_WIDTH = 2 ** TILE_HEIGHT;
export const HASH_BYTES = 32;

/** Gives all the hashes of a tile. A reader belongs to a tree of one size, which says how many the last tiles have. */
export type TileReader = (level: number, index: number) => Promise<readonly Buffer[]>;

const [LEAF, NODE] = [Buffer.of(0), Buffer.of(1)];

/** SHA-256. A buffer made from a string comes out of Node's pool, which is faster than asking `hash` for a buffer. */
export function digestOf(data: string | Buffer): Buffer {
  return Buffer.from(hash("sha256", data, "binary"), "binary");
}

export function leafHash(entry: Buffer): Buffer {
  return digestOf(Buffer.concat([LEAF, entry]));
}

function nodeHash(left: Buffer, right: Buffer): Buffer {
  return digestOf(Buffer.concat([NODE, left, right]));
}

/** The root over these hashes. Their number must be a power of two. */
export function perfectHash(hashes: readonly Buffer[]): Buffer {
  if (hashes.length === 1) return hashes[0] as Buffer;
  const half = hashes.length / 2;
  return nodeHash(perfectHash(hashes.slice(0, half)), perfectHash(hashes.slice(half)));
}

/** How many of a subtree's leaves are on its left: the largest power of two below their number. */
function leftOf(size: number): number {
  let left = 1;
  while (left * 2 < size) left *= 2;
  return left;
}

/** How many hashes a tile has in a tree of some size. */
export function widthOf(size: number, level: number, index: number): number {
  return Math.max(0, Math.min(TILE_WIDTH, Math.floor(size / TILE_WIDTH ** level) - index * TILE_WIDTH));
}

/**
 * The hash of the leaves from `start` up to `end`. With `cut`, it is built from the very subtrees that make up the
 * tree of that size, so that a match with both roots proves that one tree is the beginning of the other.
 */
export async function subtreeHash(tiles: TileReader, start: number, end: number, cut = 0): Promise<Buffer> {
  const size = end - start;
  const left = leftOf(size);
  if (size > 1 && (left * 2 !== size || (start < cut && cut < end))) {
    return nodeHash(
      await subtreeHash(tiles, start, start + left, cut),
      await subtreeHash(tiles, start + left, end, cut),
    );
  }
  const level = Math.floor(Math.log2(size) / TILE_HEIGHT);
  const [first, count] = [start / TILE_WIDTH ** level, size / TILE_WIDTH ** level];
  const tile = await tiles(level, Math.floor(first / TILE_WIDTH));
  return perfectHash(tile.slice(first % TILE_WIDTH, (first % TILE_WIDTH) + count));
}

/** The hashes beside the way from a leaf to the root, the lowest first. */
export async function inclusionProof(
  subtree: (start: number, end: number) => Promise<Buffer>,
  leaf: number,
  size: number,
): Promise<Buffer[]> {
  const proof: Buffer[] = [];
  for (const { start, end } of siblingsOf(leaf, size)) proof.push(await subtree(start, end));
  return proof;
}

export function provesInclusion(
  proof: readonly Buffer[],
  entry: Buffer,
  leaf: number,
  tree: { size: number; root: Buffer },
): boolean {
  const siblings = siblingsOf(leaf, tree.size);
  if (leaf < 0 || leaf >= tree.size || siblings.length !== proof.length) return false;
  const climb = (below: Buffer, beside: Buffer, step: number): Buffer =>
    (siblings[step]?.start ?? 0) > leaf ? nodeHash(below, beside) : nodeHash(beside, below);
  return proof.reduce(climb, leafHash(entry)).equals(tree.root);
}

function siblingsOf(leaf: number, size: number): { start: number; end: number }[] {
  const siblings = [];
  for (let [start, end] = [0, size]; end - start > 1; ) {
    const middle = start + leftOf(end - start);
    siblings.push(leaf < middle ? { start: middle, end } : { start, end: middle });
    if (leaf < middle) end = middle;
    else start = middle;
  }
  return siblings.reverse();
}

export function splitHashes(bytes: Buffer): Buffer[] {
  return Array.from({ length: bytes.length / HASH_BYTES }, (_, index) =>
    bytes.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES),
  );
}

/** `0/x001/x234/067.p/8`. The level of the entries' own tiles is "entries". */
export function tilePath(level: number | "entries", index: number, width: number): string {
  const digits = String(index);
  const groups = digits.padStart(Math.ceil(digits.length / 3) * 3, "0").replace(/\d{3}(?=\d)/g, "x$&/");
  return `${level}/${groups}${width < TILE_WIDTH ? `.p/${width}` : ""}`;
}

/** Nothing, unless the path is the one spelling of a tile. */
export function parseTilePath(
  path: string,
): { level: number | "entries"; index: number; width: number } | undefined {
  const [, named, groups = "", partial] =
    /^(entries|\d)\/((?:x\d{3}\/){0,4}\d{3})(?:\.p\/(\d{1,3}))?$/.exec(path) ?? [];
  const level = named === "entries" ? named : Number(named);
  const [index, width] = [Number(groups.replace(/\D/g, "")), Number(partial ?? TILE_WIDTH)];
  return width > 0 && tilePath(level, index, width) === path ? { level, index, width } : undefined;
}

/** Memoizes a function of two numbers, so that each tile or subtree is asked for only once. */
export function remembering<T>(
  work: (a: number, b: number) => Promise<T>,
): (a: number, b: number) => Promise<T> {
  const known = new Map<string, Promise<T>>();
  return (a, b) => {
    const answer = known.get(`${a} ${b}`) ?? work(a, b);
    known.set(`${a} ${b}`, answer);
    return answer;
  };
}

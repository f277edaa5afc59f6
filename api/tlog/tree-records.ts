import { Unusable } from "../../commands/ports/store-faults.ts";
import type { Records } from "../../commands/ports/vault.ts";
import type { Anchor } from "../../domain/change.ts";
import { splitHashes } from "./merkle.ts";

const SHELF = "tlog";
const HEAD = { shelf: SHELF, key: "head" };
const VERSION = 1;

/** The latest tree that any of the site's processes has signed. */
export interface TreeHead {
  readonly v: number;
  readonly origin: string;
  readonly remark?: string;
  /** The last event in the tree. Its position is the tree's size. */
  readonly last: Anchor;
  /** From level 1 up, in Base64: each level's last tile, which is not full. Level 0 comes from the log itself. */
  readonly edge: readonly string[];
  readonly note: string;
  /** Set by a restore: a longer tree may have been signed since the backup was made. */
  readonly restoredTo?: number;
}

export async function readTreeHead(records: Records): Promise<TreeHead | undefined> {
  const head = await records.get<TreeHead>(HEAD.shelf, HEAD.key);
  if (head && head.v > VERSION)
    throw new Unusable("The signed checkpoint is from a newer Sysop Desk. Upgrade this one.");
  return head;
}

/** Gives what was stored, or nothing if another process has stored a head meanwhile. */
export async function swapTreeHead(
  records: Records,
  next: Omit<TreeHead, "v">,
  expected: TreeHead | undefined,
): Promise<TreeHead | undefined> {
  const value = { v: VERSION, ...next };
  return (await records.swap<TreeHead>({ ...HEAD, value }, expected)) ? value : undefined;
}

export async function endOriginAtRestore(records: Records, { position }: Anchor): Promise<void> {
  const head = await readTreeHead(records);
  if (head) await records.put<TreeHead>({ ...HEAD, value: { ...head, restoredTo: position } });
}

export function putFullTile(
  records: Records,
  level: number,
  index: number,
  hashes: readonly Buffer[],
): Promise<void> {
  return records.put({
    shelf: SHELF,
    key: `${level}/${index}`,
    value: { v: VERSION, hashes: Buffer.concat(hashes).toString("base64") },
  });
}

export async function readFullTile(records: Records, level: number, index: number): Promise<Buffer[]> {
  const tile = await records.get<{ hashes: string }>(SHELF, `${level}/${index}`);
  if (!tile) throw new Unusable(`The vault has lost the tile ${level}/${index} of the signed tree.`);
  return splitHashes(Buffer.from(tile.hashes, "base64"));
}

import { Unusable } from "../../commands/ports/store-faults.ts";
import type { Records } from "../../commands/ports/vault.ts";
import { existingSiteSecret, siteSecret } from "../../commands/site-secret.ts";
import { type Anchor, BEGINNING } from "../../domain/change.ts";
import { SigningKey } from "./checkpoint.ts";
import { splitHashes } from "./merkle.ts";

const SHELF = "tlog";
const HEAD = { shelf: SHELF, key: "head" };
const KEY_SECRET = "tlog-key";
const VERSION = 1;

/** The latest tree that any of the site's processes has signed. */
export interface TreeHead {
  readonly origin: string;
  readonly remark?: string;
  /** The last event in the tree. Its position is the tree's size. */
  readonly last: Anchor;
  /** From level 1 up, in Base64: each level's last tile, which is not full. Level 0 comes from the log itself. */
  readonly edge: readonly string[];
  /** The signed checkpoint. */
  readonly note: string;
  /** Set by a restore: a longer tree may have been signed since the backup was made. */
  readonly restoredTo?: number;
}

export async function signingKeyOf(records: Records): Promise<SigningKey> {
  return new SigningKey(Buffer.from(await siteSecret(records, KEY_SECRET), "hex"));
}

export async function readTreeHead(records: Records): Promise<TreeHead | undefined> {
  const head = await records.get<TreeHead & { readonly v: number }>(HEAD.shelf, HEAD.key);
  if (head && head.v > VERSION)
    throw new Unusable("The signed checkpoint is from a newer Sysop Desk. Upgrade this one.");
  return head;
}

/** `expected` is what `readTreeHead` gave. `false` if another process has stored a head since. */
export function swapTreeHead(
  records: Records,
  next: TreeHead,
  expected: TreeHead | undefined,
): Promise<boolean> {
  const value = { v: VERSION, ...next };
  return records.swap<TreeHead>({ ...HEAD, value }, expected);
}

/** If the backup has the key, the site may have signed more since, even if it had signed nothing by then. */
export async function endOriginAtRestore(records: Records, { position }: Anchor): Promise<void> {
  if (!(await existingSiteSecret(records, KEY_SECRET))) return;
  const { name } = await signingKeyOf(records);
  const head = (await readTreeHead(records)) ?? { origin: name, last: BEGINNING, edge: [], note: "" };
  await records.put({ ...HEAD, value: { v: VERSION, ...head, restoredTo: position } });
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

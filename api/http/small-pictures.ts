import { buffer } from "node:stream/consumers";
import type { ContentInfo, Vault } from "../../commands/ports/vault.ts";
import type { Picture } from "../../commands/uploads/pictures.ts";
import { shrunk } from "../../commands/uploads/pictures.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { ContentMemo } from "../../projections/reading/content-memo.ts";

const PIXELS = 800;
const LARGEST_ORIGINAL = 32 * 1024 * 1024;

const made = new ContentMemo<Picture | undefined>(32 * 1024 * 1024, (picture) => picture?.data.length ?? 0);

/** Made when it is first asked for, and stored nowhere, so that it cannot outlive its original. */
export function smallPictureOf(vault: Vault, { id, size }: ContentInfo): Promise<Picture | undefined> {
  return made.of(id, async () => {
    const small =
      size > LARGEST_ORIGINAL ? undefined : await shrunk(await buffer(vault.read(id)), "", PIXELS);
    return isRefusal(small) ? undefined : small;
  });
}

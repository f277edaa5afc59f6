import { mediaTypeIn, storeUpload } from "../commands/content.ts";
import { pastLimit } from "../domain/limits.ts";
import { Refused } from "../domain/refusal.ts";
import { yieldIfBusy } from "../projections/reading/yield-if-busy.ts";
import type { ImportFile, ImportTask } from "./importer.ts";

/** Files go to the vault as the caller's uploads, so that no change has to carry their bytes. */
export function uploader(
  { reading, limits }: Pick<ImportFile, "reading" | "limits">,
  isWriting: boolean,
): ImportTask["upload"] {
  return async ({ bytes, mediaType, fileName }, where) => {
    if (bytes.length > limits.uploadBytes) {
      throw new Refused(pastLimit(limits, "uploadBytes", `At ${where}: A file is too large`));
    }
    if (!isWriting) return undefined;
    const about = { author: reading.caller.account, ...describeUpload(mediaType, fileName) };
    return (await storeUpload({ vault: reading.vault, limits }, about, piecesOf(bytes))).id;
  };
}

/** Both end up in HTTP headers, and both come from the file. */
function describeUpload(mediaType: string, fileName?: string): { mediaType: string; fileName?: string } {
  return { mediaType: mediaTypeIn(mediaType), fileName: fileName?.slice(0, 255).toWellFormed() };
}

async function* piecesOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const size = 256 * 1024;
  for (let start = 0; start < bytes.length; start += size) {
    await yieldIfBusy();
    yield bytes.subarray(start, start + size);
  }
}

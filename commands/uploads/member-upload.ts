import { type Limits, pastLimit } from "../../domain/limits.ts";
import { Refused } from "../../domain/refusal.ts";
import { storeUpload } from "../content.ts";
import type { ContentInfo, Vault } from "../ports/vault.ts";
import { Reservation } from "./reservation.ts";

/** An upload of unknown length reserves its room in steps of this size. */
const STEP_BYTES = 1024 * 1024;

/** `storeUpload` for a member who is a sysop nowhere. No byte reaches the vault before there is room for it. */
export async function storeMemberUpload(
  tools: { readonly vault: Vault; readonly limits: Limits },
  about: Pick<ContentInfo, "author" | "mediaType" | "fileName">,
  bytes: AsyncIterable<Uint8Array>,
  declaredSize: number | undefined,
): Promise<ContentInfo> {
  const { vault, limits } = tools;
  const reservation = new Reservation(vault, limits, about.author);

  async function cover(size: number): Promise<void> {
    if (size > limits.memberUploadBytes) {
      throw new Refused(pastLimit(limits, "memberUploadBytes", "The upload is too large"));
    }
    await reservation.cover(size);
  }

  async function* covered(): AsyncGenerator<Uint8Array> {
    const waiting: Uint8Array[] = [];
    let [size, passedOn] = [0, 0];
    for await (const chunk of bytes) {
      waiting.push(chunk);
      size += chunk.length;
      if (size - passedOn < STEP_BYTES) continue;
      await cover(Math.max(size, declaredSize ?? 0));
      passedOn = size;
      yield* waiting.splice(0);
    }
    await cover(size);
    yield* waiting;
  }

  try {
    if (declaredSize !== undefined) await cover(declaredSize);
    return await storeUpload(tools, about, covered(), reservation.id);
  } finally {
    await reservation.release();
  }
}

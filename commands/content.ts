import { createHash, hash, randomFillSync } from "node:crypto";
import type { AccountId } from "../domain/accounts.ts";
import { type Limits, pastLimit } from "../domain/limits.ts";
import { Refused } from "../domain/refusal.ts";
import type { ContentRef } from "../domain/tree/node.ts";
import type { NewContent } from "./decision.ts";
import type { Content, ContentInfo, Vault } from "./ports/vault.ts";

const pool = Buffer.alloc(4096);
let drawn = pool.length;

export function randomHex(bytes: number): string {
  if (drawn + bytes > pool.length) {
    randomFillSync(pool);
    drawn = 0;
  }
  drawn += bytes;
  return pool.toString("hex", drawn - bytes, drawn);
}

/** Writing a number in base 36 is slow, and many ids are made in one millisecond. */
let latest = { time: 0, start: "" };

/** Sorts by time, which keeps a store's index compact, and cannot be guessed. */
export function newId(): string {
  const now = Date.now();
  if (now !== latest.time) latest = { time: now, start: idsFrom(now) };
  return latest.start + randomHex(8);
}

/** Sorts just before every id that was made at this time or later. */
export function idsFrom(time: number): string {
  return time.toString(36).padStart(9, "0");
}

export function sha256Of(data: string | Uint8Array): string {
  return hash("sha256", data);
}

export function refOf(info: Pick<ContentInfo, "id" | "salt" | "sha256">): ContentRef {
  return { id: info.id, hash: sha256Of(info.salt + info.sha256) };
}

export function sealContent({ data, ...about }: NewContent, author: AccountId, now: string): Content {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  const sealed = { id: newId(), size: bytes.length, sha256: sha256Of(bytes), salt: randomHex(16) };
  return { info: Object.assign({ author, storedAt: now }, about, sealed), bytes };
}

/** The type that an outsider has declared, in a form that is safe in a header. */
export function mediaTypeIn(declared = ""): string {
  return /^[\w.+-]{1,64}\/[\w.+-]{1,128}/.exec(declared)?.[0].toLowerCase() ?? "application/octet-stream";
}

/** Streams a file into the vault, where it waits for a command to name it. */
export async function storeUpload(
  { vault, limits }: { readonly vault: Vault; readonly limits: Limits },
  about: Pick<ContentInfo, "author" | "mediaType" | "fileName">,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  id = newId(),
): Promise<ContentInfo> {
  const salt = randomHex(16);
  const storedAt = new Date().toISOString();
  const digest = createHash("sha256");
  let size = 0;

  async function* measured(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      size += chunk.length;
      if (size > limits.uploadBytes) {
        throw new Refused(pastLimit(limits, "uploadBytes", "The upload is too large"));
      }
      digest.update(chunk);
      yield chunk;
    }
  }
  const info = (): ContentInfo => {
    const sha256 = digest.copy().digest("hex");
    return { ...about, id, storedAt, upload: true, size, sha256, salt };
  };

  await vault.putStream(id, measured(), info);
  return info();
}

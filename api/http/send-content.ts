import { pipeline } from "node:stream/promises";
import { create as disposition } from "content-disposition";
import type { Request, Response } from "express";
import { isErased, type Vault } from "../../commands/ports/vault.ts";
import { notFound, Refused } from "../../domain/refusal.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import { answerConditions } from "./etag.ts";
import { firstBytes, rangeOf } from "./range.ts";

/** Types that no browser runs. Everything else goes out as bare bytes. */
const PASSIVE =
  /^(text\/(plain|markdown|csv)|image\/(png|jpeg|gif|webp|avif)|(audio|video)\/[\w.+-]+|application\/(zip|gzip|pdf))$/;

const INERT = {
  "Content-Security-Policy": "default-src 'none'; sandbox",
  "X-Content-Type-Options": "nosniff",
};

interface Export {
  readonly fileName: string;
  readonly mediaType: string;
  readonly chunks: AsyncIterable<string>;
}

/** Whatever was uploaded, it is never served as something that a browser would execute. */
export async function sendContent(
  { request, response }: { readonly request: Request; readonly response: Response },
  vault: Vault,
  ref: ContentRef | undefined,
  fallbackName: string,
): Promise<undefined> {
  const info = ref && (await vault.describe([ref.id])).get(ref.id);
  if (!info || isErased(info)) {
    throw new Refused(notFound("content: it was never stored, or has been erased"));
  }

  const isFile = info.upload === true || info.fileName !== undefined;
  const type = PASSIVE.test(info.mediaType) ? info.mediaType : "application/octet-stream";
  const tag = `"${info.sha256}"`;
  response.set({
    ...INERT,
    "Content-Disposition": isFile ? attachment(info.fileName ?? fallbackName) : "inline",
    "Cache-Control": "private, no-cache",
    "Accept-Ranges": "bytes",
    ETag: tag,
  });
  if (answerConditions(request, response, tag)) return undefined;
  const range = rangeOf(request, response, tag, info.size);
  const { start, end } = range ?? { start: 0, end: info.size - 1 };
  if (range) response.status(206).setHeader("Content-Range", `bytes ${start}-${end}/${info.size}`);
  response.setHeader("Content-Type", type.startsWith("text/") && !isFile ? `${type}; charset=utf-8` : type);
  response.setHeader("Content-Length", end - start + 1);
  if (request.method === "HEAD") return void response.end();
  await pipeline(firstBytes(vault.read(info.id, start), end - start + 1), response);
  return undefined;
}

/** Text that is written while it is sent, as a file to save. It has no ETag, and is always sent whole. */
export async function sendExport(response: Response, { fileName, mediaType, chunks }: Export): Promise<void> {
  response.set({
    ...INERT,
    "Content-Type": `${mediaType}; charset=utf-8`,
    "Content-Disposition": attachment(fileName),
    "Cache-Control": "no-store",
    "Accept-Ranges": "none",
  });
  if (answerConditions(response.req, response)) return;
  await pipeline(chunks, response);
}

function attachment(fileName: string): string {
  return disposition(fileName.replace(/[\p{Cc}/\\]/gu, "_") || "download");
}

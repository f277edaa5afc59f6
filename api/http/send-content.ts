import { pipeline } from "node:stream/promises";
import { create as disposition } from "content-disposition";
import type { Request, Response } from "express";
import { infoOf } from "../../commands/checks/body.ts";
import type { ContentInfo, Vault } from "../../commands/ports/vault.ts";
import { isShownAsPicture } from "../../commands/uploads/pictures.ts";
import { own } from "../../domain/json.ts";
import { notFound, Refused } from "../../domain/refusal.ts";
import type { ContentRef, Node } from "../../domain/tree/node.ts";
import { isListedSlot, nameToSave } from "../../projections/reading/present-nodes.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { answerConditions } from "./etag.ts";
import { firstBytes, rangeOf } from "./range.ts";
import { smallPictureOf } from "./small-pictures.ts";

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
  {
    request,
    response,
    reading: { vault, kinds },
  }: { readonly request: Request; readonly response: Response; readonly reading: Reading },
  node: Node,
  slot: string,
  { isSmall = false } = {},
): Promise<undefined> {
  const info = await infoOf(vault, isListedSlot(slot) ? own(node.content, slot) : undefined);
  if (!info) throw new Refused(notFound("content: it was never stored, or has been erased"));
  if (isSmall && (await sendSmallPicture(response, vault, info))) return undefined;

  const isFile = info.upload === true || info.fileName !== undefined;
  const type = PASSIVE.test(info.mediaType) ? info.mediaType : "application/octet-stream";
  const tag = `"${info.sha256}"`;
  response.set({
    ...INERT,
    "Content-Disposition": isFile ? attachment(nameToSave(node, slot, info, kinds)) : "inline",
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

/** A picture that cannot be made smaller is left to be sent whole. */
async function sendSmallPicture(response: Response, vault: Vault, info: ContentInfo): Promise<boolean> {
  if (!isShownAsPicture(info.mediaType)) return false;
  const tag = `"${info.sha256}-small"`;
  response.set({ ...INERT, "Cache-Control": "private, no-cache", ETag: tag });
  if (answerConditions(response.req, response, tag)) return true;
  const small = await smallPictureOf(vault, info);
  if (small) response.type(small.mediaType).end(small.data);
  return small !== undefined;
}

function attachment(fileName: string): string {
  return disposition(fileName.replace(/[\p{Cc}/\\]/gu, "_") || "download");
}

/** A logo or a member's picture, which the server made itself. It is on every page, so a browser may keep it a while. */
export async function sendOwnPicture(
  response: Response,
  vault: Vault,
  ref: ContentRef | undefined,
): Promise<void> {
  const info = await infoOf(vault, ref);
  if (!info || !isShownAsPicture(info.mediaType)) throw new Refused(notFound("picture"));
  response
    .set({ ...INERT, "Cache-Control": "private, max-age=600", "Content-Length": String(info.size) })
    .type(info.mediaType);
  await pipeline(vault.read(info.id), response);
}

import type { Kind } from "../../domain/kind.ts";
import { exceedsBytes, pastLimit } from "../../domain/limits.ts";
import { isBlank } from "../../domain/plain-text.ts";
import { invalid, isRefusal, notFound, type Refusal, refuse } from "../../domain/refusal.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import { refOf, sha256Of } from "../content.ts";
import type { CallerContext, Context } from "../decision.ts";
import { type ContentInfo, isErased, type Vault } from "../ports/vault.ts";

export const LONGEST_SUBJECT = 1000;
export const MARKDOWN = "text/markdown";

/** Somebody else's upload answers like one that does not exist. */
export async function findUpload(
  { caller, limits, keptUploads }: CallerContext,
  vault: Vault,
  id: string,
): Promise<ContentInfo | Refusal> {
  const entry = await infoOf(vault, { id });
  const isOwn = entry?.upload && entry.author === caller.account;
  const isFresh =
    isOwn && (keptUploads?.has(id) || Date.now() - Date.parse(entry.storedAt) < limits.uploadSeconds * 1000);
  if (!isFresh) return notFound("recent upload of yours");
  keptUploads?.set(id, refOf(entry));
  return entry;
}

/** A node's new body, from text that came with the command or from an upload. */
export function keepBody(
  context: Context,
  kind: Kind,
  body: string | ContentInfo,
  { isMarkdown = false } = {},
): ContentRef | Refusal {
  const { limits } = context;
  if (!kind.body) return refuse("no-content", `A ${kind.name} has no body or file.`, { field: "body" });
  const tooLarge =
    typeof body === "string"
      ? exceedsBytes(body, limits.bodyBytes)
      : kind.body.type === "text" && body.size > limits.bodyBytes;
  if (tooLarge) return pastLimit(limits, "bodyBytes", "The body is too large");
  if (typeof body !== "string") return refOf(body);
  const mediaType = kind.body.type === "text" ? kind.body.mediaType : "text/plain";
  return context.keep({ data: body, mediaType: isMarkdown ? MARKDOWN : mediaType });
}

/** A subject is free of the rules for names: it only has to be one line of text. */
export function cleanSubject(typed: string): string | Refusal {
  const subject = typed.replace(/[\r\n]+/g, " ").trim();
  if (subject.length <= LONGEST_SUBJECT) return isBlank(subject) ? "" : subject;
  return invalid("subject", `A subject has at most ${LONGEST_SUBJECT} characters.`);
}

export function keepSubject(context: Context, typed: string): ContentRef | Refusal {
  const subject = cleanSubject(typed);
  return isRefusal(subject) ? subject : context.keep({ data: subject, mediaType: "text/plain" });
}

/** Nothing if the slot is empty, or its content has been erased. */
export async function infoOf(
  vault: Pick<Vault, "describe">,
  ref: Pick<ContentRef, "id"> | undefined,
): Promise<ContentInfo | undefined> {
  const entry = ref && (await vault.describe([ref.id])).get(ref.id);
  return entry && !isErased(entry) ? entry : undefined;
}

/** Content is salted, so only the vault can tell that a slot holds these very bytes. */
export async function holdsBytes(
  vault: Pick<Vault, "describe">,
  ref: ContentRef | undefined,
  data: string | Uint8Array,
): Promise<boolean> {
  return (await infoOf(vault, ref))?.sha256 === sha256Of(data);
}

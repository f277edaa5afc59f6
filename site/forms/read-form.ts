import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import type { Request } from "express";
import type { Desk } from "../../api/desk.ts";
import { refusalFor } from "../../api/http/problem.ts";
import { bodyOf } from "../../api/http/request-body.ts";
import { mediaTypeIn } from "../../commands/content.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import type { ContentInfo } from "../../commands/ports/vault.ts";
import { acceptUpload } from "../../commands/uploads/accept-upload.ts";
import type { Caller } from "../../domain/accounts.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { excerpt, invalid, isRefusal, Refused } from "../../domain/refusal.ts";
import type { FormPage } from "./form.ts";

const FORM_BYTES = 64 * 1024;
const MOST_PARTS = 100;

export interface SentForm {
  readonly fields: URLSearchParams;
  readonly uploads: readonly ContentInfo[];
  /** Why a file was not taken. The fields are all here even so, for the form to be shown again. */
  readonly refusal?: Refusal;
}

export async function readForm(
  desk: Desk,
  request: Request,
  page: FormPage,
  caller: Caller,
): Promise<SentForm> {
  const { limits } = desk.rules;
  const textLimits = page.writing ? limits : { ...limits, changeBytes: FORM_BYTES };
  if (page.takesFiles && request.is("multipart/form-data")) return readWithFiles(desk, request, caller);
  const body = await buffer(bodyOf(request, textLimits, "changeBytes"));
  return { fields: new URLSearchParams(body.toString()), uploads: [] };
}

/** Files go straight to the vault. A guest's are read and dropped. */
async function readWithFiles(desk: Desk, request: Request, caller: Caller): Promise<SentForm> {
  const { limits } = desk.rules;
  const fields = new URLSearchParams();
  const files: Promise<ContentInfo | Refusal | undefined>[] = [];
  let textBytes = 0;
  try {
    const parser = busboy({
      headers: request.headers,
      defParamCharset: "utf8",
      limits: { fieldSize: limits.changeBytes, parts: MOST_PARTS },
    });
    parser.on("field", (name, value) => {
      textBytes += value.length;
      if (textBytes < limits.changeBytes) fields.append(name, value);
      else parser.destroy(new Refused(pastLimit(limits, "changeBytes", "The form is too large")));
    });
    parser.on("file", (_, bytes, { filename, mimeType }) => {
      bytes.on("error", () => undefined);
      // A file field that was left empty comes as a file without a name.
      if (!filename || caller.account === null) return void bytes.resume();
      const about = { mediaType: mediaTypeIn(mimeType), fileName: filename.slice(0, 255).toWellFormed() };
      const stored = store(
        desk,
        caller as SignedInCaller,
        about,
        bytes.iterator({ destroyOnReturn: false }),
      ).finally(() => bytes.resume());
      stored.catch(() => undefined);
      files.push(stored);
    });
    await pipeline(
      bodyOf(request, { ...limits, uploadBytes: limits.uploadBytes + limits.changeBytes }, "uploadBytes"),
      parser,
    );
  } catch (error) {
    await Promise.allSettled(files);
    const refusal = refusalFor(error) ?? invalid("", "The form arrived damaged. Send it again.");
    return { fields, uploads: [], refusal };
  }
  const outcomes = await Promise.all(files);
  return {
    fields,
    uploads: outcomes.filter((one): one is ContentInfo => one !== undefined && !isRefusal(one)),
    refusal: outcomes.find(isRefusal),
  };
}

async function store(
  { vault, rules, replica }: Desk,
  caller: SignedInCaller,
  about: Pick<ContentInfo, "mediaType" | "fileName">,
  bytes: AsyncIterable<Uint8Array>,
): Promise<ContentInfo | Refusal> {
  try {
    return await acceptUpload({ site: replica.site, caller, vault, limits: rules.limits }, about, bytes);
  } catch (error) {
    const refusal = refusalFor(error);
    if (!refusal) throw error;
    return { ...refusal, detail: `${excerpt(about.fileName ?? "")} was not attached. ${refusal.detail}` };
  }
}

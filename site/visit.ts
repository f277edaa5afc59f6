import { createHash } from "node:crypto";
import type { Request, Response } from "express";
import type { Logger } from "pino";
import type { Desk } from "../api/desk.ts";
import { answerConditions } from "../api/http/etag.ts";
import { utf8Of } from "../api/http/utf8.ts";
import type { Inbox } from "../api/notifications/inbox.ts";
import { invalid, Refused } from "../domain/refusal.ts";
import type { Editors } from "../editors/loader/editors.ts";
import type { Reading } from "../projections/reading/reading.ts";

/** One request to the public site. */
export interface Visit {
  readonly request: Request;
  readonly response: Response;
  readonly desk: Desk;
  readonly reading: Reading;
  /** The id of the proposal that `reading` has applied. */
  readonly preview?: string;
  /** Where the log stood when `reading` was made, if the answer may be kept for others. */
  readonly asOf?: LogState;
  /** The member's inbox, if the page has had to read it before its header does. */
  inbox?: Inbox;
  readonly editors: Editors;
  readonly logger: Logger;
}

/** The log's hash at its last event, and at the last that was no new post. */
export interface LogState {
  readonly head: string;
  readonly lastEdit: string;
}

/** The state under which what is made for this visit may be kept for others. Nothing, if it may not. */
export function sharingOf({ asOf, preview, desk }: Visit): LogState | undefined {
  return !preview && desk.eraser.isSettled ? asOf : undefined;
}

export interface Answer {
  readonly type: string;
  readonly text: string;
  readonly status?: number;
  /** The reader's level on what is shown. It may change while the text stays the same. */
  readonly level?: string | null;
}

/** A query parameter. Others are passed over, since links collect them on their way round the web. */
export function parameter({ request }: Pick<Visit, "request">, name: string): string | undefined {
  const value = request.query[name];
  if (value === undefined || typeof value === "string") return value;
  throw new Refused(invalid(name, `The address has "${name}" more than once.`));
}

/** For documents that need whole addresses. It is the reader's own word, so no shared cache may keep them. */
export function originOf({ request: { protocol, host = "" } }: Visit): string {
  const origin = `${protocol}://${host}`;
  if (/^https?:\/\/[\w.:[\]-]+$/.test(origin) && URL.canParse(origin)) return new URL(origin).origin;
  throw new Refused(invalid("Host", "The Host header must be a host's name, with or without a port."));
}

/** An answer that is ready to be sent, any number of times. */
export interface Sealed {
  readonly type: string;
  readonly status: number;
  readonly bytes: Buffer;
  readonly tag?: string;
}

/** The ETag is a hash of what this reader gets, so a change that is hidden from them does not show in it. */
export function seal({ reading }: Visit, { type, text, status = 200, level }: Answer): Sealed {
  const bytes = utf8Of(text);
  const hash = createHash("sha256").update(`${reading.caller.account} ${level}\n`).update(bytes);
  return {
    type,
    status,
    bytes,
    tag: status === 200 ? `"${hash.digest("base64url").slice(0, 27)}"` : undefined,
  };
}

export function sendSealed({ request, response }: Visit, { type, status, bytes, tag }: Sealed): void {
  if (tag) {
    response.setHeader("ETag", tag).setHeader("Cache-Control", "private, no-cache");
    if (answerConditions(request, response, tag)) return;
  }
  response
    .writeHead(status, { "Content-Type": `${type}; charset=utf-8`, "Content-Length": bytes.length })
    .end(bytes);
}

export function send(visit: Visit, answer: Answer): void {
  sendSealed(visit, seal(visit, answer));
}

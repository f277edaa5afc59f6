import type { Request, Response } from "express";
import { Refused, refuse } from "../../domain/refusal.ts";

// The conditions of RFC 9110, section 13. Not `request.fresh`, which fails for the `no-cache` that
// `fetch` adds to a conditional request. No answer here has a Last-Modified, so dates are passed over.

/**
 * Refuses a request whose If-Match fails, and answers one whose If-None-Match does with 304. It gives
 * `true` if it has answered. `tag` is the strong ETag of what would be sent, if that has one.
 */
export function answerConditions(request: Request, response: Response, tag?: string): boolean {
  const { "if-match": ifMatch, "if-none-match": ifNoneMatch } = request.headers;
  if (ifMatch !== undefined && !names(ifMatch, tag, { allowWeak: false })) {
    throw new Refused(
      refuse("precondition-failed", "This is not the version that If-Match names. Ask for it anew."),
    );
  }
  if (ifNoneMatch === undefined || !names(ifNoneMatch, tag, { allowWeak: true })) return false;
  response.status(304).end();
  return true;
}

function names(list: string, tag: string | undefined, { allowWeak }: { allowWeak: boolean }): boolean {
  if (list.trim() === "*") return true;
  return [...list.matchAll(/(W\/)?("[^"]*")/g)].some(([, weak, one]) => one === tag && (allowWeak || !weak));
}

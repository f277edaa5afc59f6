import type { Request } from "express";

/** Not `request.fresh`, which fails for the `no-cache` that `fetch` adds to a conditional request. */
export function hasCopy({ headers }: Request, tag: string): boolean {
  return headers["if-none-match"]?.includes(tag) ?? false;
}

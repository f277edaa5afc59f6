import { ContentMemo } from "../projections/reading/content-memo.ts";
import type { NodeResource } from "../projections/resources.ts";
import { type Sealed, sharingOf, type Visit } from "./visit.ts";

/** Their pages follow from the log alone. A room's also says who is in it, and a third party's may say anything. */
const STEADY_KINDS: ReadonlySet<string> = new Set(["root", "folder", "board", "message", "page"]);

const pages = new ContentMemo<Sealed>(8 * 1024 * 1024, ({ bytes }) => bytes.length);

/**
 * All guests get the same page, so it is made once for each state of the log. Any change at all ends that, be it an
 * edit, an erasure or a loss of rights. That the guest may see the node has been checked anew by now.
 */
export async function sharedAmongGuests(
  visit: Visit,
  node: NodeResource,
  make: () => Promise<Sealed>,
): Promise<Sealed> {
  const { reading, request } = visit;
  const sharing = reading.caller.account === null && STEADY_KINDS.has(node.kind) && sharingOf(visit);
  // The whole address is in the page, as the place to come back to after signing in.
  return sharing && request.originalUrl.length < 500
    ? pages.of(`${sharing.head} ${request.originalUrl}`, make)
    : make();
}

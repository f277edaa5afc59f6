import { forbidden, Refused } from "../../domain/refusal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { storeUpload } from "../content.ts";
import type { CallerContext } from "../decision.ts";
import type { ContentInfo, Vault } from "../ports/vault.ts";
import { storeMemberUpload } from "./member-upload.ts";

/** Stores an upload under the limits that hold for its sender. It throws `Refused`. `site` must be the live state. */
export async function acceptUpload(
  { vault, limits, ...asker }: Omit<CallerContext, "kinds"> & { readonly vault: Vault },
  about: Pick<ContentInfo, "mediaType" | "fileName">,
  bytes: AsyncIterable<Uint8Array>,
  declaredSize?: number,
): Promise<ContentInfo> {
  if (!holdsAnywhere(asker, "user"))
    throw new Refused(forbidden("Uploading needs the level user somewhere."));
  const author = asker.caller.account;
  const storing = holdsAnywhere(asker, "sysop")
    ? storeUpload({ vault, limits }, { ...about, author }, bytes)
    : storeMemberUpload({ vault, limits }, { ...about, author }, bytes, declaredSize);
  const stored = await storing.catch(() => undefined);
  if (!asker.site.erasures.get(author)) return storing;

  // The eraser may have looked before the upload ended. If this process has yet to hear of an erasure, it looks then.
  if (stored) await vault.discard([stored.id]);
  await vault.records.removeOwnedBy(author);
  await vault.scrub();
  throw new Refused(forbidden("Your account was erased while this upload was arriving."));
}

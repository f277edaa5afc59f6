import { forbidden, Refused } from "../../domain/refusal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { storeUpload } from "../content.ts";
import type { CallerContext } from "../decision.ts";
import type { ContentInfo, Vault } from "../ports/vault.ts";
import { storeMemberUpload } from "./member-upload.ts";

/** Stores an upload under the limits that hold for its sender. It throws `Refused`. */
export function acceptUpload(
  { vault, limits, ...asker }: Omit<CallerContext, "kinds"> & { readonly vault: Vault },
  about: Pick<ContentInfo, "mediaType" | "fileName">,
  bytes: AsyncIterable<Uint8Array>,
  declaredSize?: number,
): Promise<ContentInfo> {
  if (!holdsAnywhere(asker, "user"))
    throw new Refused(forbidden("Uploading needs the level user somewhere."));
  const whole = { ...about, author: asker.caller.account };
  return holdsAnywhere(asker, "sysop")
    ? storeUpload({ vault, limits }, whole, bytes)
    : storeMemberUpload({ vault, limits }, whole, bytes, declaredSize);
}

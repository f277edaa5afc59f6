import { irreversible } from "../../undo/reversal.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID } from "../field-schemas.ts";

export const resetLinkTaken: SiteEventDescriptor<OnAccount<"ResetLinkTaken">> = {
  type: "ResetLinkTaken",
  about: "site",
  description: "An administrator was shown a link that sets an account's password, to pass it on.",
  fields: { account: ID },
  access: [],
  content: none,
  evolve: () => undefined,

  sentence: (event, { account }) => `Took a link that resets the password of ${account(event.account)}`,
  diff: none,

  decides: none,
  reverse: () =>
    irreversible("A link cannot be taken back. It ends when its time is up, or when the password is set."),
};

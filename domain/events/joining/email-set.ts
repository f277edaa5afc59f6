import { nextNumber } from "../../site.ts";
import type { ContentRef } from "../../tree/node.ts";
import { fieldOfAccount } from "../../undo/decided-field.ts";
import { irreversible, send } from "../../undo/reversal.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, ID, nullable } from "../field-schemas.ts";

export interface EmailSet extends OnAccount<"EmailSet"> {
  readonly from: ContentRef | null;
  readonly to: ContentRef | null;
}

export const emailSet: SiteEventDescriptor<EmailSet> = {
  type: "EmailSet",
  about: "site",
  description: "An account got a checked e-mail address, or lost it. The address is in the vault.",
  fields: { account: ID, from: nullable(CONTENT), to: nullable(CONTENT) },
  access: [],
  content: ({ to }) => (to ? [to] : []),
  evolve(site, { account: id, to }) {
    const account = site.accounts.get(id);
    if (!account) throw new Error(`An event names the account ${id}, which was never created.`);
    site.accounts.set(id, { ...account, email: to ?? undefined });
    // The index of addresses is read from the vault, and this count tells when it is out of date.
    site.counters.set("email", nextNumber(site, "email"));
  },

  sentence: ({ account, from, to }, telling) =>
    `${to ? (from ? "Changed" : "Confirmed") : "Removed"} the e-mail address of ${telling.account(account)}`,
  diff: none,

  decides: ({ account }) => [fieldOfAccount(account, "email", ["EmailSet"])],
  // The earlier address does not come back, since it may be somebody else's by now.
  reverse: ({ account, to }) =>
    to
      ? send("RemoveEmail", { account })
      : irreversible("Only its owner can give an account an address again."),
};

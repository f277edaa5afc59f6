import type { Account } from "../../accounts.ts";
import type { ContentRef } from "../../tree/node.ts";
import { irreversible } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, ID, nullable, optional } from "../field-schemas.ts";
import type { OnAccount } from "./change-account.ts";

const DOING = {
  "display-name": "Changed the display name of",
  profile: "Changed the profile of",
  "sign-on-linked": "Linked single sign-on to",
  "sign-on-unlinked": "Unlinked single sign-on from",
};

export interface AccountDetailsSet extends OnAccount<"AccountDetailsSet"> {
  /** The whole `Person`, as it now is. */
  readonly details: ContentRef;
  readonly what: keyof typeof DOING;
  /** Only if that changed. */
  readonly picture?: ContentRef | null;
}

export const accountDetailsSet: SiteEventDescriptor<AccountDetailsSet> = {
  type: "AccountDetailsSet",
  about: "site",
  description: "One of an account's details changed. They are in the vault.",
  fields: {
    account: ID,
    details: CONTENT,
    what: { enum: Object.keys(DOING) },
    picture: optional(nullable(CONTENT)),
  },
  access: [],
  content: ({ details, picture }) => (picture ? [details, picture] : [details]),
  evolve: (site, { account, details, picture }) =>
    site.accounts.set(account, {
      ...(site.accounts.get(account) as Account),
      details,
      ...(picture !== undefined && { picture: picture ?? undefined }),
    }),

  sentence: (event, { account }) => `${DOING[event.what]} ${account(event.account)}`,
  diff: none,

  decides: none,
  reverse: () => irreversible("A change to an account's details cannot be undone. Change them again."),
};

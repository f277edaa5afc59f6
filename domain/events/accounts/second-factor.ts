import { irreversible } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { HIDDEN, ID } from "../field-schemas.ts";
import { changeAccount, type OnAccount } from "./change-account.ts";

export interface SecondFactorSet extends OnAccount<"SecondFactorSet"> {
  /** Names the vault's record that has the secret. */
  readonly factor: string;
}

export const secondFactorSet: SiteEventDescriptor<SecondFactorSet> = {
  type: "SecondFactorSet",
  about: "site",
  description: "An account got a second factor, or a new one.",
  fields: { account: ID, factor: HIDDEN },
  access: [],
  content: none,
  evolve: (site, { account, factor }) => changeAccount(site, account, { factor }),

  sentence: (event, { account }) => `Turned on a second factor for ${account(event.account)}`,
  diff: none,

  decides: none,
  // Otherwise undoing all of somebody's work would weaken their account on the way.
  reverse: () => irreversible("An undo does not take a second factor away. Remove it instead."),
};

export const secondFactorRemoved: SiteEventDescriptor<OnAccount<"SecondFactorRemoved">> = {
  type: "SecondFactorRemoved",
  about: "site",
  description: "An account's second factor was removed.",
  fields: { account: ID },
  access: [],
  content: none,
  evolve: (site, { account }) => changeAccount(site, account, { factor: undefined }),

  sentence: (event, { account }) => `Removed the second factor of ${account(event.account)}`,
  diff: none,

  decides: none,
  reverse: () =>
    irreversible("A second factor cannot be put back, as its secret is not kept. Turn on a new one."),
};

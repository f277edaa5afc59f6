import { makerOf, noteChosenPassword } from "../../integrations.ts";
import type { ContentRef } from "../../tree/node.ts";
import { send } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, HIDDEN, ID } from "../field-schemas.ts";
import { decidesStatus, type OnAccount, theAccount } from "./change-account.ts";

export interface AccountCreated extends OnAccount<"AccountCreated"> {
  readonly details: ContentRef;
  readonly credential: ContentRef;
  /** Of an imported account: keyed hashes, by which a later import knows it even once it is erased. */
  readonly aliases?: readonly string[];
}

export const accountCreated: SiteEventDescriptor<AccountCreated> = {
  type: "AccountCreated",
  about: "site",
  description: "An account was made.",
  fields: { account: ID, details: CONTENT, credential: CONTENT, aliases: HIDDEN },
  access: [],
  content: ({ details, credential }) => [details, credential],
  evolve(site, { account: id, details, credential }, by) {
    site.accounts.set(id, { id, status: "active", details, credential, epoch: 0 });
    noteChosenPassword(site, id, credential.id, makerOf(by));
    site.counters.set("account", Number(id));
  },

  sentence: (event, telling) => `Created ${theAccount(event, telling)}`,
  diff: none,

  decides: decidesStatus,
  reverse: ({ account }) => send("DisableAccount", { account }),
};

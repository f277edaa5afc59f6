import { send } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID } from "../field-schemas.ts";
import { changeAccount, decidesStatus, type OnAccount, theAccount } from "./change-account.ts";

export const accountDisabled: SiteEventDescriptor<OnAccount<"AccountDisabled">> = {
  type: "AccountDisabled",
  about: "site",
  description: "An account was disabled.",
  fields: { account: ID },
  access: ["may-end-administrator"],
  content: none,
  evolve: (site, { account }) => changeAccount(site, account, { status: "disabled" }),

  sentence: (event, telling) => `Disabled ${theAccount(event, telling)}`,
  diff: none,

  decides: decidesStatus,
  reverse: ({ account }) => send("EnableAccount", { account }),
};

export const accountEnabled: SiteEventDescriptor<OnAccount<"AccountEnabled">> = {
  type: "AccountEnabled",
  about: "site",
  description: "An account was enabled again.",
  fields: { account: ID },
  access: [],
  content: none,
  evolve: (site, { account }) => changeAccount(site, account, { status: "active" }),

  sentence: (event, telling) => `Enabled ${theAccount(event, telling)}`,
  diff: none,

  decides: decidesStatus,
  reverse: ({ account }) => send("DisableAccount", { account }),
};

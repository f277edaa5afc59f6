import { type Maker, makerOf, noteChosenPassword } from "../../integrations.ts";
import type { ContentRef } from "../../tree/node.ts";
import { irreversible } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, HIDDEN, ID } from "../field-schemas.ts";
import type { Changed } from "../nodes/edit.ts";
import { changeAccount, type OnAccount } from "./change-account.ts";

export interface PasswordSet extends OnAccount<"PasswordSet">, Changed<ContentRef> {
  /** The administrator who took the reset link that was used. They may have used it themselves. */
  readonly linkFrom?: Maker;
}

export const passwordSet: SiteEventDescriptor<PasswordSet> = {
  type: "PasswordSet",
  about: "site",
  description: "An account got a new password.",
  fields: { account: ID, from: CONTENT, to: CONTENT, linkFrom: HIDDEN },
  access: [],
  content: ({ to }) => [to],
  evolve(site, { account, to, linkFrom }, by) {
    changeAccount(site, account, { credential: to });
    noteChosenPassword(site, account, to.id, linkFrom ?? makerOf(by));
  },

  sentence: (event, { account }) => `Set the password of ${account(event.account)}`,
  diff: none,

  decides: none,
  reverse: () => irreversible("A new password cannot be undone, as the old one is not kept. Set another."),
};

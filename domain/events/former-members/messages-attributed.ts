import { countMessages } from "../../people/former-members.ts";
import type { NodeId } from "../../tree/node.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID, objectOf, optional, TEXT } from "../field-schemas.ts";
import { theFormerMember } from "./former-member-added.ts";

/** `account` is the writer: a former member or an account. */
export interface MessagesAttributed extends OnAccount<"MessagesAttributed"> {
  readonly messages: readonly { readonly node: NodeId; readonly origin?: string }[];
}

export const messagesAttributed: SiteEventDescriptor<MessagesAttributed> = {
  type: "MessagesAttributed",
  about: "site",
  description: "Messages that format 1 had imported were given their author.",
  fields: { account: ID, messages: { type: "array", items: objectOf({ node: ID, origin: optional(TEXT) }) } },
  access: [],
  content: none,
  evolve(site, { account, messages }) {
    for (const { node: id, origin } of messages) {
      const node = site.nodes.get(id);
      if (node) site.nodes.set(id, { ...node, writtenBy: account, origin });
    }
    countMessages(site, account, messages.length);
  },

  sentence({ account: id, messages: { length } }, telling) {
    const messages = length === 1 ? "an imported message" : `${length} imported messages`;
    const writer = telling.site.accounts.get(id) ? telling.account(id) : theFormerMember(id, telling);
    return `Attributed ${messages} to ${writer}`;
  },
  diff: none,

  // Who wrote a message is a fact, and not a decision.
  decides: none,
  reverse: () => ({}),
};

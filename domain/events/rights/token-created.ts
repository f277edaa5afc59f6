import type { TokenId } from "../../accounts.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { INTEGER, TEXT } from "../field-schemas.ts";

export interface TokenCreated {
  readonly type: "TokenCreated";
  readonly token: TokenId;
  readonly name: string;
}

export const tokenCreated: SiteEventDescriptor<TokenCreated> = {
  type: "TokenCreated",
  about: "site",
  description: "A security token was made.",
  fields: { token: INTEGER, name: TEXT },
  access: [],
  content: none,
  evolve(site, { token, name }, by) {
    site.tokens.set(token, { id: token, name, maker: by.actor });
    site.counters.set("token", token);
  },

  sentence: ({ name }) => `Created the token ${name}`,
  // Making a token is only the means by which something is delegated.
  isIncidental: () => true,
  diff: none,

  decides: none,
  // A token on no node does nothing, and none is ever removed.
  reverse: () => ({}),
};

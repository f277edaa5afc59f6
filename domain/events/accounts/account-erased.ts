import { setPersonDetails } from "../../people/person-details.ts";
import { PROPOSALS, proposalsIn, putProposal } from "../../proposals/proposal.ts";
import { irreversible } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID, optional } from "../field-schemas.ts";
import { changeAccount, type OnAccount } from "./change-account.ts";

/** What an erasure does with the pages and files that a person made for the site. */
export type Contributions = "erase" | "keep";

/** `account` may be a former member. */
export interface AccountErased extends OnAccount<"AccountErased"> {
  /** Format 1 has no such field, and erased them. */
  readonly contributions?: Contributions;
}

export const accountErased: SiteEventDescriptor<AccountErased> = {
  type: "AccountErased",
  about: "site",
  description: "A person's details and words were erased.",
  fields: { account: ID, contributions: optional({ enum: ["erase", "keep"] }) },
  access: ["may-end-administrator"],
  content: none,
  evolve(site, { account, contributions = "erase" }) {
    if (!site.formerMembers.get(account)) changeAccount(site, account, { status: "erased" });
    site.erasures.set(account, contributions);
    for (const proposal of proposalsIn(site, PROPOSALS.openBy(account)))
      putProposal(site, { ...proposal, schedule: undefined, ending: { state: "withdrawn", by: account } });
    setPersonDetails(site, account, undefined);
  },

  sentence: ({ account }) => `Erased account ${account}`,
  diff: none,

  decides: none,
  reverse: () => irreversible("An erasure cannot be undone: the person's details and words are gone."),
};

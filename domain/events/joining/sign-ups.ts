import { irreversible, send } from "../../undo/reversal.ts";
import { changeAccount, decidesStatus, type OnAccount, theAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { BOOLEAN, ID, optional } from "../field-schemas.ts";
import { changeInvitation } from "./invitations.ts";

/** It follows the `AccountCreated` of somebody who made their own account. */
export interface SignedUp extends OnAccount<"SignedUp"> {
  /** Without one, they are a new member. */
  readonly invitation?: string;
  readonly needsApproval: boolean;
}

const COMMON = { about: "site", access: [], content: none, diff: none } as const;

export const signedUp: SiteEventDescriptor<SignedUp> = {
  ...COMMON,
  type: "SignedUp",
  description: "Somebody made their own account. If it needs approval, it is disabled until then.",
  fields: { account: ID, invitation: optional(ID), needsApproval: BOOLEAN },
  evolve(site, { account, invitation, needsApproval }, { at }) {
    if (invitation === undefined) changeAccount(site, account, { isNew: true });
    else changeInvitation(site, invitation, ({ used }) => ({ used: used + 1 }));
    if (needsApproval) changeAccount(site, account, { status: "disabled", waitingSince: at });
  },
  sentence({ invitation, needsApproval }, { site, account }) {
    const maker = invitation === undefined ? undefined : site.invitations.get(invitation)?.maker;
    if (maker) return `Signed up with invitation ${invitation} from ${account(maker.account)}`;
    return needsApproval ? "Signed up, and asked for approval" : "Signed up";
  },
  decides: none,
  // Taking back the AccountCreated beside it disables the account.
  reverse: () => ({}),
};

export const signUpApproved: SiteEventDescriptor<OnAccount<"SignUpApproved">> = {
  ...COMMON,
  type: "SignUpApproved",
  description: "An account that waited for approval was let in.",
  fields: { account: ID },
  evolve: (site, { account }) => changeAccount(site, account, { status: "active", waitingSince: undefined }),
  sentence: (event, telling) => `Approved ${theAccount(event, telling)}`,
  decides: decidesStatus,
  reverse: ({ account }) => send("DisableAccount", { account }),
};

export const signUpDeclined: SiteEventDescriptor<OnAccount<"SignUpDeclined">> = {
  ...COMMON,
  type: "SignUpDeclined",
  description: "An account that waited for approval was turned away. The same change erases it.",
  fields: { account: ID },
  evolve: (site, { account }) => changeAccount(site, account, { waitingSince: undefined }),
  sentence: ({ account }) => `Declined the sign-up of account ${account}`,
  decides: none,
  reverse: () => irreversible("A declined sign-up is erased. The person can sign up again."),
};

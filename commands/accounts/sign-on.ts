import type { SignOnIdentity } from "../../domain/accounts.ts";
import { EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import type { CoreEvent } from "../../domain/events.ts";
import { signOnKeyOf } from "../../domain/people/person-details.ts";
import { refuse } from "../../domain/refusal.ts";
import { foldName } from "../../domain/tree/names.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { setDetails } from "./set-details.ts";

// These are in no registry. The server sends them for a member whom the provider has just vouched for.

/** `null` unlinks. */
export const setOwnSignOn = defineCommand({
  schema: commandSchema("SetOwnSignOn", "Links the caller's account to a person at the provider.", {}),

  decide(context, _, signOn: SignOnIdentity | null): Decision {
    const { site, caller } = context;
    const holder = signOn && site.signOns.get(signOnKeyOf(signOn));
    if (holder && holder !== caller.account) {
      return refuse(
        "sign-on-taken",
        "That sign-on already belongs to another account here. Unlink it there first.",
      );
    }
    return setDetails(
      context,
      caller.account,
      { signOn: signOn ?? undefined },
      signOn ? "sign-on-linked" : "sign-on-unlinked",
    );
  },
});

/** By group: whether the provider says that the caller is in it. A group that the site lacks is passed over. */
export const followGroupsClaim = defineCommand({
  schema: commandSchema(
    "FollowGroupsClaim",
    "Brings the caller's mapped groups into line with the provider.",
    {},
  ),

  decide({ site, caller: { account } }, _, wanted: ReadonlyMap<string, boolean>): Decision {
    const events = [...wanted].flatMap(([name, isIn]): CoreEvent | [] => {
      const group = site.groups.get(foldName(name));
      if (
        !group ||
        group === EVERYONE ||
        group === MEMBERS ||
        Boolean(site.memberships.in(account).get(group)) === isIn
      )
        return [];
      return isIn ? { type: "MemberAdded", group, account } : { type: "MemberRemoved", group, account };
    });
    return accept(...events);
  },
});

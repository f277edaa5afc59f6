import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { findToAdminister } from "../accounts/administer.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { checkLinkInForce, DEAD_LINK, type LinkedAccount } from "./linked-account.ts";
import { STALE } from "./stale.ts";

/** Who had an address when the site's counter of address changes stood at `asOf`. */
export interface AddressHolder {
  readonly holder?: AccountId;
  readonly asOf: number;
}

export interface EmailFacts extends AddressHolder {
  /** If the address comes from a link that was made for an account. */
  readonly link?: LinkedAccount;
}

/** It is in no registry: it is sent once the caller has shown that the address is theirs. */
export const setEmail = defineCommand({
  schema: commandSchema("SetEmail", "Sets or removes the caller's address.", {
    email: Type.Union([Type.String(), Type.Null()]),
  }),

  decide({ site, caller: { account }, keep }, { email }, { holder, asOf, link }: EmailFacts): Decision {
    const from = site.accounts.get(account)?.email ?? null;
    if (email === null) return from ? accept({ type: "EmailSet", account, from, to: null }) : accept();
    if (asOf !== (site.counters.get("email") ?? 0)) return STALE;
    if (holder !== undefined && holder !== account) return DEAD_LINK;
    const refusal = link && checkLinkInForce(site, link);
    if (refusal) return refusal;
    const to = keep({ data: email, mediaType: "text/plain", author: account });
    return accept({ type: "EmailSet", account, from, to });
  },
});

export const removeEmail = defineCommand({
  schema: commandSchema(
    "RemoveEmail",
    "Takes an account's e-mail address away, and ends the links sent to it.",
    {
      account: AccountName,
    },
  ),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Removing an e-mail address");
    if (isRefusal(account)) return account;
    const { id, email: from } = account;
    return from ? accept({ type: "EmailSet", account: id, from, to: null }) : accept();
  },
});

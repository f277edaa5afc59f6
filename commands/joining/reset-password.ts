import { isRefusal, refuse } from "../../domain/refusal.ts";
import { findToAdminister } from "../accounts/administer.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { checkLinkInForce, DEAD_LINK, type LinkedAccount } from "./linked-account.ts";

// Neither command is in a registry. Their routes check or make the link that goes with them.

export const resetPassword = defineCommand({
  schema: commandSchema("ResetPassword", "Sets the password of the account that a link was made for.", {}),

  decide({ site, keep }, _, { link, passwordHash }: { link: LinkedAccount; passwordHash: string }): Decision {
    const account = site.accounts.get(link.account);
    if (!account || checkLinkInForce(site, link)) return DEAD_LINK;
    const to = keep({ data: passwordHash, mediaType: "text/plain", author: account.id });
    const taken = link.takenBy && { linkFrom: link.takenBy };
    return accept({ type: "PasswordSet", account: account.id, from: account.credential, to, ...taken });
  },
});

export const takeResetLink = defineCommand({
  schema: commandSchema("TakeResetLink", "Records that an administrator is shown a reset link.", {
    account: AccountName,
  }),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Taking a reset link");
    if (isRefusal(account)) return account;
    if (account.status !== "active") return refuse("conflict", "This account is disabled. Enable it first.");
    return accept({ type: "ResetLinkTaken", account: account.id });
  },
});

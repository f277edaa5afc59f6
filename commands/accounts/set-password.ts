import { Type } from "typebox";
import type { Account } from "../../domain/accounts.ts";
import { invalid, isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { accept, type CallerContext, type Decision, defineCommand } from "../decision.ts";
import { accountNamed } from "../find.ts";
import { AccountName, commandSchema, Password } from "../schema.ts";
import { findToAdminister } from "./administer.ts";
import { hashPassword, isPasswordOf } from "./passwords.ts";

const SETTING = "Setting somebody else's password";

export const setPassword = defineCommand({
  schema: commandSchema("SetPassword", "Sets a password, and ends the account's sign-ins.", {
    account: AccountName,
    password: Password,
    current: Type.Optional(Type.String({ maxLength: 1024, description: "Needed for one's own account." })),
  }),

  async prepare(context, { account, password, current }, vault): Promise<string | Refusal> {
    const own = ownAccount(context, account);
    if (!own) return needAdministrator(context, SETTING) ?? hashPassword(password);
    if (current === undefined) return invalid("current", 'To change your own password, give "current".');
    const isRight = (): Promise<boolean> => isPasswordOf(vault, own, current);
    const login = context.site.people.get(own.id)?.login ?? own.id;
    const result = await (context.throttle?.(login, isRight) ?? isRight());
    if (isRefusal(result)) return result;
    if (result) return hashPassword(password);
    return refuse("forbidden", "That is not your current password.", { field: "current" });
  },

  decide(context, command, passwordHash): Decision {
    const account =
      ownAccount(context, command.account) ?? findToAdminister(context, command.account, SETTING);
    if (isRefusal(account)) return account;
    const to = context.keep({ data: passwordHash, mediaType: "text/plain", author: account.id });
    return accept({ type: "PasswordSet", account: account.id, from: account.credential, to });
  },
});

/** The command line is how a lost password is replaced, so no account counts as its own. */
function ownAccount({ site, caller }: CallerContext, name: string | number): Account | undefined {
  const account = accountNamed(site, String(name));
  return account?.id === caller.account && account.status === "active" && !caller.via ? account : undefined;
}

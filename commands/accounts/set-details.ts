import { Type } from "typebox";
import type { Account, AccountId, Person } from "../../domain/accounts.ts";
import type { AccountDetailsSet } from "../../domain/events/accounts/account-details-set.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal, notFound } from "../../domain/refusal.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { accountNamed } from "../find.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { findToAdminister } from "./administer.ts";
import { checkNameOfPerson } from "./check-names.ts";

export const setDisplayName = defineCommand({
  schema: commandSchema(
    "SetDisplayName",
    "Sets the name that others see. Somebody else's needs an administrator.",
    {
      account: AccountName,
      displayName: Type.String({ maxLength: 255 }),
    },
  ),

  decide(context, command): Decision {
    const account = findOwnOrAdministered(context, command.account, "Naming somebody else");
    if (isRefusal(account)) return account;
    const displayName = command.displayName.trim().normalize("NFC");
    if (context.site.people.get(account.id)?.displayName === displayName) return accept();
    return (
      checkNameOfPerson(context, "displayName", displayName, account.id) ??
      setDetails(context, account.id, { displayName }, "display-name")
    );
  },
});

export function findOwnOrAdministered(
  context: Context,
  name: string | number,
  doing: string,
): Account | Refusal {
  const own = accountNamed(context.site, String(name));
  return own?.id === context.caller.account ? own : findToAdminister(context, name, doing);
}

/** Content never changes, so the person is stored anew. Every version is theirs, and goes with their erasure. */
export function setDetails(
  context: Context,
  account: AccountId,
  changes: Partial<Person>,
  what: AccountDetailsSet["what"],
  picture?: ContentRef | null,
): Decision {
  const old = context.site.people.get(account);
  if (!old) return notFound("account");
  const data = JSON.stringify({ ...old, ...changes });
  if (data === JSON.stringify(old) && picture === undefined) return accept();
  const details = context.keep({ data, mediaType: "application/json", author: account });
  return accept({
    type: "AccountDetailsSet",
    account,
    details,
    what,
    ...(picture !== undefined && { picture }),
  });
}

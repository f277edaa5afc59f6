import { Type } from "typebox";
import { EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import type { Decision } from "../decision.ts";
import { defineCommand, made } from "../decision.ts";
import { findGroup } from "../find.ts";
import { holderOfAddress } from "../joining/addresses.ts";
import type { AddressHolder } from "../joining/set-email.ts";
import { Aliases } from "../nodes/aliases.ts";
import { commandSchema, GroupName } from "../schema.ts";
import { decideNewAccount } from "./create-account.ts";
import { NO_PASSWORD } from "./passwords.ts";

const IMPORTING = "Importing an account";

export const importAccount = defineCommand({
  schema: commandSchema(
    "ImportAccount",
    "Makes an account for a member from elsewhere. It has no password until they choose one by a reset link.",
    {
      login: Type.String({ maxLength: 64 }),
      displayName: Type.Optional(Type.String({ maxLength: 255 })),
      email: Type.Optional(
        Type.String({ format: "email", maxLength: 254, description: "The administrator vouches for it." }),
      ),
      groups: Type.Optional(Type.Array(GroupName, { maxItems: 100, uniqueItems: true })),
      aliases: Aliases,
    },
  ),

  async prepare(context, { email }, vault): Promise<AddressHolder | Refusal | undefined> {
    return (
      needAdministrator(context, IMPORTING) ??
      (email === undefined ? undefined : holderOfAddress(context.site, vault, email))
    );
  },

  decide(context, { login, displayName, email, groups = [], aliases }, address): Decision {
    const creation =
      needAdministrator(context, IMPORTING) ?? decideNewAccount(context, { login, displayName }, NO_PASSWORD);
    if (isRefusal(creation)) return creation;
    if (address?.holder)
      return refuse("name-taken", "Another account has that e-mail address.", { field: "email" });
    const account = String(creation.id);
    const events = creation.events.map((event) =>
      event.type === "AccountCreated" && aliases ? { ...event, aliases } : event,
    );
    if (email) {
      events.push({
        type: "EmailSet",
        account,
        from: null,
        to: context.keep({ data: email, mediaType: "text/plain", author: account }),
      });
    }
    const joined = new Set([EVERYONE, MEMBERS]);
    for (const name of groups) {
      const group = findGroup(context, name);
      if (isRefusal(group)) return group;
      if (!joined.has(group)) events.push({ type: "MemberAdded", group, account });
      joined.add(group);
    }
    return made(account, events);
  },
});

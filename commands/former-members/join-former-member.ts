import { Type } from "typebox";
import { isErasedPerson } from "../../domain/people/whose-words.ts";
import { isRefusal, notFound, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import type { Site } from "../../domain/site.ts";
import { findToAdminister } from "../accounts/administer.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";

const JOINING = "Joining a former member to an account";

export const joinFormerMember = defineCommand({
  schema: commandSchema(
    "JoinFormerMember",
    "Gives an imported author's messages to an account, which may then edit them and is erased with them.",
    {
      formerMember: Type.Unsafe<string | number>({ type: ["string", "integer"], description: "Their id." }),
      account: Type.Unsafe<string | number | null>({
        type: ["string", "integer", "null"],
        description: "An account's id, login or $ref; null to part them again.",
      }),
    },
  ),

  decide(context, command): Decision {
    const { site } = context;
    const former =
      needAdministrator(context, JOINING) ??
      site.formerMembers.get(String(command.formerMember)) ??
      notFound("former member");
    if (isRefusal(former)) return former;
    if (isErasedPerson(site, former.id)) return refuse("erased", "This former member has been erased.");
    const account =
      command.account === null ? undefined : findToAdminister(context, command.account, JOINING);
    if (isRefusal(account)) return account;

    const [from, to] = [former.joinedTo ?? null, account?.id ?? null];
    return from === to ? accept() : accept({ type: "FormerMemberJoined", account: former.id, from, to });
  },
});

export function isUnclaimed(site: Site, formerMember: string): boolean {
  const former = site.formerMembers.get(formerMember);
  return former !== undefined && !former.joinedTo && !isErasedPerson(site, formerMember);
}

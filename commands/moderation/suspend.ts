import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import { sameJson } from "../../domain/json.ts";
import type { Suspension } from "../../domain/moderation/suspension.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, invalid, isRefusal } from "../../domain/refusal.ts";
import { holds, maskOn } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import type { Level } from "../../domain/rights/levels.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Context, Decision } from "../decision.ts";
import { accept, defineCommand, made } from "../decision.ts";
import { findAccount, findOpened } from "../find.ts";
import { AccountName, commandSchema, NodeName } from "../schema.ts";
import {
  CaseName,
  caseFor,
  isAboutMemberIn,
  keepStatement,
  OWN_CASE,
  rulingOn,
  Statement,
} from "./rulings.ts";

const fields = { account: AccountName, node: NodeName };

export const suspend = defineCommand({
  schema: commandSchema(
    "Suspend",
    "Keeps a member from writing in an area, and tells them why. It needs host, and a level above theirs. The result's id is the case.",
    {
      ...fields,
      until: Type.Optional(
        Type.String({ format: "date-time", description: "Until it is lifted, by default." }),
      ),
      statement: Statement,
      case: Type.Optional(CaseName),
    },
  ),
  decide(context, command): Decision {
    const { site, now } = context;
    const found = findSubordinate(context, command);
    if (isRefusal(found)) return found;
    const { area, account, level, from } = found;
    const until = command.until === undefined ? null : new Date(command.until).toJSON();
    if (command.until !== undefined && (!until || until <= now))
      return invalid("until", '"until" must be a time in the future.');
    const one = caseFor(context, command.case, account, isAboutMemberIn(site, account, area));
    const statement = isRefusal(one) ? one : keepStatement(context, command.statement);
    if (isRefusal(one) || isRefusal(statement)) return statement as Refusal;
    if (from?.until === until) return made(from.case, []);
    const ruling = rulingOn(
      site,
      one,
      { node: area.id, member: account },
      { action: "suspend", area: area.id, statement, until, replaces: from },
    );
    return made(ruling.case, [
      { type: "SuspensionSet", node: area.id, account, from, to: { until, level, case: ruling.case } },
      ruling,
    ]);
  },
});

export const liftSuspension = defineCommand({
  schema: commandSchema("LiftSuspension", "Ends a member's suspension in an area. It needs host.", fields),
  /** An undo gives the suspension that there was before. */
  decide(context, command, undoing: { readonly restores: Suspension | null } | undefined): Decision {
    const to = undoing?.restores ?? null;
    const found = findSubordinate(context, command, { isLifting: to === null });
    if (isRefusal(found)) return found;
    const { area, account, from } = found;
    if (to && !holds(context, to.level, area))
      return forbidden(`Renewing this suspension needs the level ${to.level}.`);
    return sameJson(from, to)
      ? accept()
      : accept({ type: "SuspensionSet", node: area.id, account, from, to });
  },
});

function findSubordinate(
  context: Context,
  command: { readonly account: string | number; readonly node: string },
  { isLifting = false } = {},
): { area: Node; account: AccountId; level: Level; from: Suspension | null } | Refusal {
  const { site, caller } = context;
  const area = findOpened(context, command.node);
  if (isRefusal(area)) return area;
  const member = need(context, "host", area, "Suspending") ?? findAccount(context, command.account);
  if (isRefusal(member)) return member;
  if (isInConversation(area)) return invalid("node", "A suspension is for a board, a room or a folder.");
  const level = levelOf(maskOn(context, area)) ?? "host";
  if (member.id === caller.account) return OWN_CASE;
  if (!isLifting && holds({ site, caller: { account: member.id } }, level, area))
    return forbidden("Nobody suspends somebody of their own level or above.");
  return { area, account: member.id, level, from: site.suspensions.in(member.id).get(area.id) ?? null };
}

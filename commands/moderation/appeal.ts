import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import type { Case, Ruling } from "../../domain/moderation/case.ts";
import {
  handlersOf,
  hasStatement,
  isAbout,
  removalKey,
  standingRulings,
  stateOfCase,
} from "../../domain/moderation/case.ts";
import type { Suspension } from "../../domain/moderation/suspension.ts";
import { isInForceAt } from "../../domain/moderation/suspension.ts";
import { isErasedPerson } from "../../domain/people/whose-words.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, isRefusal, notFound, refuse } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isAlive, nodesOf, parentOf } from "../../domain/tree/walk.ts";
import type { Context, Decision } from "../decision.ts";
import { accept, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import type { LineCommands } from "./remove-post.ts";
import { lineCommands, restorationOf } from "./remove-post.ts";
import { CaseName, findCase, keepStatement, LONGEST_STATEMENT, Statement } from "./rulings.ts";

export const appeal = defineCommand({
  schema: commandSchema(
    "Appeal",
    "Asks that what was done in a case about the caller be looked at again. There is one appeal a case.",
    {
      case: CaseName,
      text: Type.String({ maxLength: LONGEST_STATEMENT }),
    },
  ),
  decide(context, command): Decision {
    const one = context.site.cases.get(String(command.case));
    if (!one || !isAbout(context.site, one, context.caller.account) || !hasStatement(one))
      return notFound("case");
    if (one.appeal) return refuse("conflict", "You have appealed in this case already.");
    if (!standingRulings(one).some(({ statement }) => statement))
      return refuse("conflict", "What was done has been taken back already.");
    const text = keepStatement(context, command.text, "text");
    return isRefusal(text) ? text : accept({ type: "Appealed", case: one.id, text });
  },
});

export const decideAppeal = defineCommand({
  schema: commandSchema(
    "DecideAppeal",
    'Grants an appeal, which puts everything back, or turns it down. The result has "gone": how many things no longer exist to be put back.',
    {
      case: CaseName,
      granted: Type.Boolean(),
      statement: Statement,
    },
  ),
  prepare: async (context) => lineCommands(context),
  decide(context, command, lines): Decision {
    const one = findCase(context, command.case);
    if (isRefusal(one)) return one;
    if (stateOfCase(one) !== "appealed")
      return refuse(
        "conflict",
        one.appeal ? "This appeal has been decided already." : "There is no appeal in this case.",
      );
    const statement = checkMayHear(context, one) ?? keepStatement(context, command.statement);
    if (isRefusal(statement)) return statement;

    const steps = command.granted
      ? standingRulings(one).flatMap((ruling) => reversalsOf(context, one, ruling, lines))
      : [];
    const denial = steps.find((step): step is Refusal => isRefusal(step) && step.code !== "not-found");
    if (denial) return denial;
    // Two rulings may have set the one suspension.
    const events = [
      ...new Map(
        steps
          .flatMap((step) => (isRefusal(step) ? [] : step.events))
          .map((event) => [JSON.stringify(event), event]),
      ).values(),
    ];
    return {
      events: [...events, { type: "AppealDecided", case: one.id, granted: command.granted, statement }],
      report: { gone: steps.filter(isRefusal).length },
    };
  },
});

/** Whoever ruled decides the appeal only if nobody else could. */
export function checkMayHear(asker: AccessContext, one: Case): Refusal | undefined {
  const { site, caller } = asker;
  const rulings = standingRulings(one);
  const isFit = (who: AccessContext): boolean =>
    nodesOf(
      site,
      rulings.map(({ area }) => area),
    ).every((area) => holds(who, "host", area));
  const hasRuled = (account: AccountId | null): boolean => rulings.some(({ by }) => by === account);
  if (!isFit(asker)) return forbidden("This appeal concerns an area where you are no host.");
  const hasOthers = handlersOf(site, one).some(
    (account) => !hasRuled(account) && isFit({ site, caller: { account } }),
  );
  return hasRuled(caller.account) && hasOthers
    ? forbidden("You ruled on this case, so somebody else decides its appeal.")
    : undefined;
}

/** What a later case has decided again stays as that one left it. */
function reversalsOf(
  context: Context,
  one: Case,
  { action, area, removed = [], rejected = [] }: Ruling,
  lines: LineCommands,
): Decision[] {
  const { site } = context;
  const account = site.formerMembers.get(one.member ?? "")?.joinedTo ?? one.member ?? "";
  if (action === "suspend") {
    const from = site.suspensions.in(account).get(area);
    return from?.case === one.id
      ? [
          accept({
            type: "SuspensionSet",
            node: area,
            account,
            from,
            to: earlierSuspension(context, one, account, area),
          }),
        ]
      : [];
  }
  const restored = removed
    .filter((thing) => (site.removals.get(removalKey(thing)) ?? one.id) === one.id)
    .map((thing): Decision => {
      const node = site.nodes.get(thing.node) as Node;
      const parent = parentOf(site, node);
      if (thing.line !== undefined) return context.decideAll(lines("RestoreLine", thing));
      if (node.status === "purged" || !parent || !isAlive(site, parent)) return notFound("node");
      return node.status === "live" ? accept() : restorationOf(context, node);
    });
  const held = rejected.filter(
    (id) => site.proposals.get(id)?.ending?.state === "rejected" && !isErasedPerson(site, account),
  );
  return [...restored, ...held.map((proposal) => accept({ type: "ProposalReopened", proposal }))];
}

/** One that another case imposed there, which this case's took the place of. */
function earlierSuspension(
  { site, now }: Context,
  one: Case,
  account: AccountId,
  area: NodeId,
): Suspension | null {
  const replaced = standingRulings(one).find(
    (ruling) => ruling.action === "suspend" && ruling.area === area,
  )?.replaces;
  const other = replaced && site.cases.get(replaced.case);
  return replaced &&
    other &&
    isAbout(site, other, account) &&
    stateOfCase(other) !== "reversed" &&
    isInForceAt(replaced, now)
    ? replaced
    : null;
}

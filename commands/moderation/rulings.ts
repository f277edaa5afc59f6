import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import { isRunning, MINUTE_MS } from "../../domain/clock.ts";
import type { CaseDecided } from "../../domain/events/moderation/cases.ts";
import type { Case, Ruling } from "../../domain/moderation/case.ts";
import {
  CASES,
  casesIn,
  hasStatement,
  isAbout,
  mayHandle,
  standingRulings,
  stateOfCase,
} from "../../domain/moderation/case.ts";
import { isBlank } from "../../domain/plain-text.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, invalid, isRefusal, notFound, refuse } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import { nextNumber } from "../../domain/site.ts";
import type { ContentRef, Node } from "../../domain/tree/node.ts";
import { isWithin, nodesOf } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";

/** A second step within this time belongs to the same case, and shares its one appeal. */
const SAME_SITTING_MS = 60 * MINUTE_MS;
export const LONGEST_STATEMENT = 5000;

export const CaseName = Type.Unsafe<string | number>({
  type: ["string", "integer"],
  description: "A case's id.",
});
export const Statement = Type.String({
  maxLength: LONGEST_STATEMENT,
  description: "Why, for the member to read. It goes in the vault.",
});

export function keepStatement(context: Context, text: string, field = "statement"): ContentRef | Refusal {
  if (isBlank(text))
    return invalid(
      field,
      field === "statement" ? "Say why. The member will read it." : "Say why you appeal.",
    );
  return context.keep({ data: text.trim(), mediaType: "text/plain" });
}

export function findCase(context: AccessContext, name: string | number): Case | Refusal {
  const one = context.site.cases.get(String(name));
  if (one && isAbout(context.site, one, context.caller.account) && hasStatement(one)) return OWN_CASE;
  return one && mayHandle(context, one) ? one : notFound("case");
}

export const OWN_CASE = forbidden("Nobody decides a case about themselves.");

export function handledAlready({ site }: AccessContext, one: Case): Refusal {
  const by = site.people.get(standingRulings(one).at(-1)?.by ?? "")?.displayName ?? "Somebody";
  return refuse("conflict", `${by} has handled this case already.`, { case: one.id });
}

function takesRuling({ caller, now }: Context, one: Case): boolean {
  const [state, last] = [stateOfCase(one), standingRulings(one).at(-1)];
  return (
    state === "open" ||
    (state === "decided" &&
      last?.by === caller.account &&
      isRunning(Date.parse(last.at), SAME_SITTING_MS, Date.parse(now)))
  );
}

/** The case that a ruling belongs to: the one named, or the latest fitting one. Nothing, if it is to open its own. */
export function caseFor(
  context: Context,
  named: string | number | undefined,
  member: AccountId | undefined,
  fits: (one: Case) => boolean,
): Case | undefined | Refusal {
  const { site } = context;
  if (isAbout(site, { member }, context.caller.account)) return OWN_CASE;
  if (named === undefined) {
    const candidates = casesIn(site, member === undefined ? CASES.waiting : CASES.about(member)).filter(
      (one) => fits(one) && mayHandle(context, one) && takesRuling(context, one),
    );
    return candidates.findLast(hasStatement) ?? candidates.at(-1);
  }
  const one = findCase(context, named);
  if (isRefusal(one)) return one;
  if (!fits(one)) return invalid("case", "That case is about something else.");
  return takesRuling(context, one) ? one : handledAlready(context, one);
}

export function isAboutMemberIn(site: Site, member: AccountId, area: Node): (one: Case) => boolean {
  return (one) =>
    isAbout(site, one, member) && nodesOf(site, [one.node]).some((node) => isWithin(site, node, area.id));
}

export function rulingOn(
  site: Site,
  one: Case | undefined,
  opens: CaseDecided["opens"],
  ruling: Ruling,
): CaseDecided {
  const about = one
    ? { case: one.id, ruling: one.rulings.length }
    : { case: String(nextNumber(site, "case")), ruling: 0, opens };
  return { type: "CaseDecided", ...about, ...ruling };
}

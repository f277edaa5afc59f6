import { Type } from "typebox";
import { DAY_MS } from "../../domain/clock.ts";
import { sameJson } from "../../domain/json.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { CaseReport } from "../../domain/moderation/case.ts";
import { CASES, casesIn, isAbout, REPORT_CATEGORIES, stateOfCase } from "../../domain/moderation/case.ts";
import { countLately } from "../../domain/pace.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import { nextNumber } from "../../domain/site.ts";
import type { Decision } from "../decision.ts";
import { defineCommand, made } from "../decision.ts";
import { commandSchema, NodeName } from "../schema.ts";
import { findThing, LineNumber, prepareLine } from "./things.ts";

export const LONGEST_REPORT = 2000;

export const report = defineCommand({
  schema: commandSchema(
    "Report",
    "Tells the hosts of a post, a chat line or a page. The result's id is the case.",
    {
      node: NodeName,
      line: LineNumber,
      category: Type.Enum([...REPORT_CATEGORIES]),
      text: Type.Optional(Type.String({ maxLength: LONGEST_REPORT })),
    },
  ),
  prepare: prepareLine,
  decide(context, command, said): Decision {
    const { site, caller, now, limits } = context;
    const thing = findThing(context, command, said);
    if (isRefusal(thing)) return thing;
    const { node, line, member, evidence } = thing;
    // The answer would tell them whether others have reported it.
    if (isAbout(site, thing, caller.account)) return invalid("node", "You cannot report your own words.");

    const cases = casesIn(site, CASES.on(thing)).filter((one) => one.member === member);
    const open = cases.find((one) => stateOfCase(one) === "open");
    const isTheirs = (one: CaseReport): boolean => one.by === caller.account;
    const repeated = open?.reports.some(isTheirs)
      ? open
      : cases.find(({ reports }) => reports.some((one) => isTheirs(one) && sameJson(one.evidence, evidence)));
    if (repeated) return made(repeated.id, []);
    if (countLately(site.reports, { actor: caller.account, at: now }, DAY_MS) >= limits.reportsPerDay) {
      return pastLimit(limits, "reportsPerDay", "You have made many reports today");
    }
    const id = open?.id ?? String(nextNumber(site, "case"));
    const text = command.text?.trim()
      ? context.keep({ data: command.text.trim(), mediaType: "text/plain" })
      : undefined;
    return made(id, [
      {
        type: "Reported",
        case: id,
        opens: open ? undefined : { node, line, member },
        category: command.category,
        text,
        evidence,
      },
    ]);
  },
});

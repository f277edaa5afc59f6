import type { AccountId } from "../../domain/accounts.ts";
import type { Case } from "../../domain/moderation/case.ts";
import { CASES, casesIn, hasStatement, stateOfCase } from "../../domain/moderation/case.ts";
import { formerMembersJoinedTo } from "../../domain/people/former-members.ts";
import type { Site } from "../../domain/site.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import { presentAppeal, presentTextId, rulingInWords, statementOf, wordsOf } from "./case-words.ts";
import type { OwnCaseResource } from "./resources.ts";

/** The cases in which the member has had a statement, the newest first. */
export function ownCases(site: Site, account: AccountId): Case[] {
  const people = [account, ...formerMembersJoinedTo(site, account).map(({ id }) => id)];
  return people
    .flatMap((id) => casesIn(site, CASES.about(id)))
    .filter(hasStatement)
    .sort((a, b) => Number(b.id) - Number(a.id));
}

/** It draws on the rulings alone. Even the time and the text of a report could tell who made it. */
export async function presentOwnCase(desk: Desk, reading: Reading, one: Case): Promise<OwnCaseResource> {
  const told = one.rulings.filter(({ statement }) => statement);
  const stands = told.some(({ isUndone }) => !isUndone);
  const thing = told.find(({ action }) => action === "remove")?.removed?.[0];
  const isOwnWords =
    thing && (thing.line !== undefined || belongsToWriter(reading.site.nodes.get(thing.node) ?? {}));
  return {
    id: one.id,
    state: stands ? stateOfCase(one) : "reversed",
    statement: await statementOf(reading, one),
    at: told[0]?.at ?? "",
    done: told.map(
      (ruling) => `${rulingInWords(reading, ruling)}${ruling.isUndone ? " This has been taken back." : ""}`,
    ),
    until: told.findLast(({ action }) => action === "suspend")?.until ?? null,
    text: isOwnWords ? await wordsOf(reading, await presentTextId(desk, thing)) : null,
    mayAppeal: stands && !one.appeal,
    appeal: await presentAppeal(reading, one),
  };
}

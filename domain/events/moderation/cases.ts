// The events of a case name no node. Only those who may handle the case read them, so the member whom it is about never does.

import type { AccountId } from "../../accounts.ts";
import type { Authorship } from "../../change.ts";
import { actorOf } from "../../change.ts";
import type { SiteEvent } from "../../events.ts";
import type { Case, CaseReport, Ruling, Thing } from "../../moderation/case.ts";
import {
  putCase,
  REPORT_CATEGORIES,
  removalKey,
  standingRulings,
  stateOfCase,
} from "../../moderation/case.ts";
import type { Site } from "../../site.ts";
import type { ContentRef } from "../../tree/node.ts";
import type { Reversal } from "../../undo/reversal.ts";
import { send } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { none } from "../descriptor.ts";
import { BOOLEAN, CONTENT, HIDDEN, ID, INTEGER, nullable, optional, TEXT } from "../field-schemas.ts";

interface OnCase<Type extends string> {
  readonly type: Type;
  readonly case: string;
}

/** On the event that opens a case. */
interface Opening {
  readonly opens?: Thing & { readonly member?: AccountId };
}

const OF_CASE = { about: "site", access: [], content: none, diff: none, decides: none } as const;

export function caseOf(event: SiteEvent): string | undefined {
  return !("app" in event) && "case" in event ? event.case : undefined;
}

function changeCase(
  site: Site,
  { case: id, opens }: OnCase<string> & Opening,
  { at }: Authorship,
  change: (old: Case) => Partial<Case>,
): void {
  const old = opens ? { ...opens, id, openedAt: at, reports: [], rulings: [] } : site.cases.get(id);
  if (!old) throw new Error(`An event names the case ${id}, which was never opened.`);
  if (opens) site.counters.set("case", Number(id));
  putCase(site, { ...old, ...change(old) });
}

export const reported: SiteEventDescriptor<OnCase<"Reported"> & Opening & Omit<CaseReport, "by" | "at">> = {
  ...OF_CASE,
  type: "Reported",
  description: "A member reported a post, a chat line or a page. Their words are in the vault.",
  fields: {
    case: ID,
    category: { enum: [...REPORT_CATEGORIES] },
    text: optional(CONTENT),
    opens: HIDDEN,
    evidence: HIDDEN,
  },
  content: ({ text }) => (text ? [text] : []),
  evolve(site, event, by) {
    const { category, text, evidence } = event;
    changeCase(site, event, by, ({ reports }) => ({
      reports: [...reports, { by: actorOf(by), at: by.at, category, text, evidence }],
    }));
  },
  sentence: (event) => `Made a report in case ${event.case}`,
  reverse(event, { site }) {
    const one = site.cases.get(event.case);
    const isTheirsAlone =
      one && stateOfCase(one) === "open" && new Set(one.reports.map(({ by }) => by)).size === 1;
    return isTheirsAlone ? send("DismissCase", { case: event.case }) : {};
  },
};

const DOING: Readonly<Record<Ruling["action"], string>> = {
  dismiss: "Dismissed",
  cover: "Closed",
  remove: "Gave a statement on a removal in",
  "remove-all": "Gave a statement on the removal of a member's posts in",
  suspend: "Gave a statement on a suspension in",
};

export type CaseDecided = OnCase<"CaseDecided"> & Opening & Ruling & { readonly ruling: number };

export const caseDecided: SiteEventDescriptor<CaseDecided> = {
  ...OF_CASE,
  type: "CaseDecided",
  description: "A host ruled on a case. What that did to the site is in the events before this one.",
  fields: {
    case: ID,
    ruling: INTEGER,
    action: { enum: Object.keys(DOING) },
    statement: optional(CONTENT),
    until: optional(nullable(TEXT)),
    area: HIDDEN,
    removed: HIDDEN,
    rejected: HIDDEN,
    replaces: HIDDEN,
    opens: HIDDEN,
  },
  content: ({ statement }) => (statement ? [statement] : []),
  noun: "statement",
  evolve(site, event, by) {
    const { type: _, case: id, opens: __, ruling: ___, ...ruling } = event;
    changeCase(site, event, by, ({ rulings }) => ({
      rulings: [...rulings, { ...ruling, by: actorOf(by), at: by.at }],
    }));
    for (const thing of event.removed ?? []) site.removals.set(removalKey(thing), id);
  },
  sentence: (event) => `${DOING[event.action]} case ${event.case}`,
  isIncidental: ({ action }) => action !== "dismiss",
  reverse: (event) => amend(event, { ruling: event.ruling, isUndone: true }),
};

/** What an undo does to a case. Without `ruling`, it takes the appeal's outcome back. */
export interface Amendment {
  readonly ruling?: number;
  readonly isUndone: boolean;
}

function amend(event: OnCase<string>, facts: Amendment): Reversal {
  return { step: { command: { type: "ReopenCase", case: event.case }, facts } };
}

/** What a ruling removed counts as removed by a host again, so that a host may take it away once more. */
function renewRemovals(site: Site, id: string): void {
  const things = standingRulings(site.cases.get(id) as Case).flatMap(({ removed = [] }) => removed);
  for (const key of things.map(removalKey)) if (!site.removals.get(key)) site.removals.set(key, id);
}

export const caseAmended: SiteEventDescriptor<OnCase<"CaseAmended"> & Amendment> = {
  ...OF_CASE,
  type: "CaseAmended",
  description:
    "A ruling, or the outcome of an appeal, was taken back. If isUndone is false, a ruling stands again.",
  fields: { case: ID, ruling: optional(INTEGER), isUndone: BOOLEAN },
  evolve(site, event, by) {
    const { ruling, isUndone } = event;
    changeCase(site, event, by, ({ rulings, appeal }) =>
      ruling === undefined
        ? { appeal: appeal && { ...appeal, outcome: undefined } }
        : { rulings: rulings.map((one, index) => (index === ruling ? { ...one, isUndone } : one)) },
    );
    if (ruling === undefined || !isUndone) renewRemovals(site, event.case);
  },
  sentence: (event) => `${event.isUndone ? "Took back" : "Renewed"} a decision in case ${event.case}`,
  isIncidental: () => true,
  reverse: (event) =>
    event.ruling === undefined ? {} : amend(event, { ruling: event.ruling, isUndone: !event.isUndone }),
};

export const appealed: SiteEventDescriptor<OnCase<"Appealed"> & { readonly text: ContentRef }> = {
  ...OF_CASE,
  type: "Appealed",
  description: "A member appealed against what was done in a case about them.",
  fields: { case: ID, text: CONTENT },
  content: ({ text }) => [text],
  noun: "appeal",
  evolve: (site, event, by) =>
    changeCase(site, event, by, () => ({ appeal: { text: event.text, at: by.at } })),
  sentence: (event) => `Appealed in case ${event.case}`,
  // Undoing a member must not take their appeal from them.
  reverse: () => ({}),
};

export const appealDecided: SiteEventDescriptor<
  OnCase<"AppealDecided"> & { readonly granted: boolean; readonly statement: ContentRef }
> = {
  ...OF_CASE,
  type: "AppealDecided",
  description:
    "An appeal was granted or turned down. What a grant put back is in the events before this one.",
  fields: { case: ID, granted: BOOLEAN, statement: CONTENT },
  content: ({ statement }) => [statement],
  noun: "statement",
  evolve(site, event, by) {
    const outcome = { granted: event.granted, statement: event.statement, by: actorOf(by), at: by.at };
    changeCase(site, event, by, ({ appeal }) => ({ appeal: appeal && { ...appeal, outcome } }));
  },
  sentence: (event) => `${event.granted ? "Granted" : "Turned down"} the appeal in case ${event.case}`,
  reverse: (event) => amend(event, { isUndone: true }),
};

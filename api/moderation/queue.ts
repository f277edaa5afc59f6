import { isUnderReview } from "../../commands/checks/review.ts";
import { checkMayHear } from "../../commands/moderation/appeal.ts";
import { actorIdNamed } from "../../domain/actors.ts";
import type { Case, CaseState } from "../../domain/moderation/case.ts";
import { CASES, casesIn, mayHandle, stateOfCase } from "../../domain/moderation/case.ts";
import { suspensionAt } from "../../domain/moderation/suspension.ts";
import { isNewMember } from "../../domain/people/joining.ts";
import { notFound, Refused } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { holds, maskOn, maySee } from "../../domain/rights/access.ts";
import { needToDelete } from "../../domain/rights/actions.ts";
import { guardLine } from "../../domain/rights/guards.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import { isInConversation, isNamedBySubject } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { asNodeId } from "../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../domain/tree/walk.ts";
import { bylineOf, subjectOf } from "../../editors/bbs/byline.ts";
import { isRemoved } from "../../editors/chat/room-state.ts";
import { withBodies } from "../../projections/boards/list-messages.ts";
import { nodesById } from "../../projections/catalog.ts";
import type { Paging } from "../../projections/reading/paging.ts";
import { cursorAt, pageOfItems } from "../../projections/reading/paging.ts";
import { ERASED_SUBJECT } from "../../projections/reading/present-nodes.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { List } from "../../projections/resources.ts";
import { listLines } from "../../projections/rooms.ts";
import type { Desk } from "../desk.ts";
import { areaName, presentAppeal, presentTextId, rulingInWords, statementOf, wordsOf } from "./case-words.ts";
import type { CaseResource } from "./resources.ts";

const LINES_BEFORE = 3;
const LONGEST_CONTEXT = 1000;

export interface CaseFilter {
  /** Without it, those that wait for a host. */
  readonly state?: CaseState | "all";
  /** The login or id of a host who ruled on it. */
  readonly by?: string;
}

export function casesFor(asker: AccessContext, { state, by }: CaseFilter = {}): Case[] {
  const { site } = asker;
  const host = by === undefined ? undefined : (actorIdNamed(site, by) ?? "");
  const all = state || by ? site.cases.values() : casesIn(site, CASES.waiting);
  return all.filter(
    (one) =>
      mayHandle(asker, one) &&
      (!state || state === "all" || stateOfCase(one) === state) &&
      (host === undefined ||
        one.rulings.some((ruling) => ruling.by === host) ||
        one.appeal?.outcome?.by === host),
  );
}

/** The queue has the oldest first, and every other list the newest. */
export async function listCases(
  desk: Desk,
  reading: Reading,
  paging: Paging,
  filter: CaseFilter,
): Promise<List<CaseResource>> {
  const sign = filter.state || filter.by ? -1 : 1;
  const { items, next } = pageOfItems(casesFor(reading, filter), paging, ({ id }) => sign * Number(id));
  return { items: await Promise.all(items.map((one) => presentCase(desk, reading, one))), next };
}

async function presentCase(desk: Desk, reading: Reading, one: Case): Promise<CaseResource> {
  const { site } = reading;
  const node = site.nodes.get(one.node) as Node;
  const area = hostedAreaAround(reading, node);
  const evidence = one.reports[0]?.evidence;
  const isText = one.line !== undefined || reading.kinds.get(node.kind)?.body?.type === "text";
  const now = isText ? await presentTextId(desk, one) : undefined;
  const then =
    evidence && isText && holds(reading, "observer", site.nodes.get(evidence.place)) ? evidence.body : now;
  const subject =
    isNamedBySubject(node) &&
    (await wordsOf(reading, then === now ? node.content?.subject?.id : evidence?.subject));
  const member = site.accounts.get(one.member ?? "");
  const level = levelOf(maskOn(reading, area)) ?? "host";
  const isRemovable =
    one.line === undefined
      ? isAlive(site, node) && (isInConversation(node) || mayDeleteAtOnce(reading, node))
      : !isRemoved(site, node.id, one.line);
  return {
    id: one.id,
    state: stateOfCase(one),
    openedAt: one.openedAt,
    node: one.node,
    line: one.line ?? null,
    title:
      node.parent === null
        ? "The whole site"
        : subjectOf({ name: subject === false ? node.name : (subject ?? ERASED_SUBJECT) }),
    member: one.member === undefined ? null : personOf(site, one.member),
    text: await wordsOf(reading, then),
    textNow: then === now ? null : await wordsOf(reading, now),
    statement: await statementOf(reading, one),
    reports: await Promise.all(
      one.reports.map(async ({ by, at, category, text }) => ({
        by: personOf(site, by),
        at,
        category,
        text: await wordsOf(reading, text?.id),
      })),
    ),
    rulings: await Promise.all(
      one.rulings.map(async (ruling) => ({
        by: personOf(site, ruling.by),
        at: ruling.at,
        done: rulingInWords(reading, ruling),
        statement: await wordsOf(reading, ruling.statement?.id),
        undone: ruling.isUndone === true,
      })),
    ),
    appeal: await presentAppeal(reading, one),
    area: { id: area.id, name: areaName(reading, area.id) },
    mayRemove: isRemovable && one.reports.length > 0,
    maySuspend:
      member !== undefined &&
      member.status !== "erased" &&
      !isInConversation(area) &&
      !holds({ site, caller: { account: member.id } }, level, area),
    mayDecideAppeal: stateOfCase(one) === "appealed" && !checkMayHear(reading, one),
  };
}

/** A decision cannot be proposed, so it cannot wait for a review either. */
function mayDeleteAtOnce(reading: Reading, node: Node): boolean {
  const { id, name, parent } = node;
  return (
    parent !== null &&
    !needToDelete(reading, node) &&
    !isUnderReview(reading, { type: "NodeDeleted", node: id, name, parent })
  );
}

export async function presentCaseInFull(desk: Desk, reading: Reading, name: string): Promise<CaseResource> {
  const { site } = reading;
  const one = site.cases.get(name);
  if (!one || !mayHandle(reading, one)) throw new Refused(notFound("case"));
  const shown = await presentCase(desk, reading, one);
  const { member } = one;
  const area = site.nodes.get(shown.area.id) as Node;
  const record =
    member === undefined
      ? undefined
      : {
          posts: nodesOf(site, await desk.history.messagesBy(member)).filter(
            (post) => maySee(reading, post) && isWithin(site, post, area.id),
          ).length,
          isNew: isNewMember(site, member),
          isSuspended:
            suspensionAt(
              { site, caller: { account: member } },
              site.nodes.get(one.node) as Node,
              new Date().toISOString(),
            ) !== undefined,
          cases: casesIn(site, CASES.about(member))
            .filter((other) => other !== one && mayHandle(reading, other))
            .slice(-20)
            .map((other) => ({ id: other.id, state: stateOfCase(other), openedAt: other.openedAt })),
        };
  return { ...shown, record, context: await saidBefore(reading, one) };
}

/** A suspension reaches into a private area only from a manager, so the area ends at one for others. */
function hostedAreaAround(asker: AccessContext, node: Node): Node {
  let area = node;
  for (const above of guardLine(asker.site, node).slice(1)) {
    if (!holds(asker, area.private ? "manager" : "host", above)) break;
    area = above;
  }
  return area;
}

async function saidBefore(
  reading: Reading,
  { node: id, line }: Case,
): Promise<{ author: string; text: string }[]> {
  const node = reading.site.nodes.get(id) as Node;
  const told = (author: string, text: string | null): { author: string; text: string } => ({
    author,
    text: (text ?? "").slice(0, LONGEST_CONTEXT).toWellFormed(),
  });
  if (line !== undefined) {
    const { items } = await listLines(
      reading,
      node,
      { limit: LINES_BEFORE, cursor: cursorAt(line) },
      { newest: true },
    );
    return items.reverse().map(({ author, text }) => told(author.displayName, text));
  }
  const answered = (await nodesById(reading, [asNodeId(node.properties.replyTo) ?? ""])).filter(
    (post) => post !== null,
  );
  return (await withBodies(reading, answered)).map((post) =>
    told(bylineOf(reading, post).author.name, post.body),
  );
}

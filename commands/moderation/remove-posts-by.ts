import { Type } from "typebox";
import type { SiteEvent } from "../../domain/events.ts";
import { isEditorEvent, isPost, nodeOf } from "../../domain/events.ts";
import type { Thing } from "../../domain/moderation/case.ts";
import { CASES, casesIn, removalKey, stateOfCase } from "../../domain/moderation/case.ts";
import { PROPOSALS, proposalsIn } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../domain/tree/walk.ts";
import type { Decision } from "../decision.ts";
import { defineCommand } from "../decision.ts";
import { findAccount, findOpened } from "../find.ts";
import { AccountName, commandSchema, Moment, NodeName } from "../schema.ts";
import type { LineCommands } from "./remove-post.ts";
import { lineCommands, removalOf } from "./remove-post.ts";
import { CaseName, caseFor, isAboutMemberIn, keepStatement, rulingOn, Statement } from "./rulings.ts";

/** So many fit into one change on every store, and so into one undo. */
const MOST_AT_ONCE = 1000;

export interface Facts {
  readonly things: readonly Thing[];
  /** Where the log ended when they were looked up. */
  readonly position: number;
  readonly lines: LineCommands;
}

export const removePostsBy = defineCommand({
  schema: commandSchema(
    "RemovePostsBy",
    `Takes away a member's posts and chat lines wherever the caller is a host under a node, the newest ${MOST_AT_ONCE} at once, and rejects their held posts. ` +
      'The result\'s id is the case, and it has "removed" and "remaining".',
    {
      account: AccountName,
      under: NodeName,
      from: Type.Optional(Moment),
      statement: Statement,
      case: Type.Optional(CaseName),
    },
  ),
  async prepare(context, { account, under, from = 1 }): Promise<Facts> {
    await context.refresh();
    const facts = {
      things: [] as Thing[],
      position: context.log.head.position,
      lines: lineCommands(context),
    };
    const [member, area] = [findAccount(context, account), findOpened(context, under)];
    if (isRefusal(member) || isRefusal(area) || !holds(context, "host", area)) return facts;
    for await (const { event } of context.history.select({ actor: member.id, from: String(from) }))
      facts.things.push(...postedBy(event));
    return facts;
  },
  decide(context, command, { things, position, lines }): Decision {
    const { site } = context;
    const area = findOpened(context, command.under);
    if (isRefusal(area)) return area;
    const member = need(context, "host", area, "Removing posts") ?? findAccount(context, command.account);
    if (isRefusal(member)) return member;
    const one = caseFor(context, command.case, member.id, isAboutMemberIn(site, member.id, area));
    const statement = isRefusal(one) ? one : keepStatement(context, command.statement);
    if (isRefusal(one) || isRefusal(statement)) return statement as Refusal;

    const isHosted = (node: Node): boolean => isWithin(site, node, area.id) && holds(context, "host", node);
    const meanwhile = (context.eventsAfter(position) ?? [])
      .filter(({ actor }) => actor === member.id)
      .flatMap(({ event }) => postedBy(event));
    const events: SiteEvent[] = [];
    const removed: Thing[] = [];
    let remaining = 0;
    for (const thing of new Map([...meanwhile, ...things].map((each) => [removalKey(each), each])).values()) {
      const target = site.nodes.get(thing.node);
      const removal =
        target && isAlive(site, target) && isHosted(target) && removalOf(context, thing, target, lines);
      if (!removal || isRefusal(removal) || removal.events.length === 0) continue;
      if (removed.length === MOST_AT_ONCE) remaining += 1;
      else {
        removed.push(thing);
        events.push(...removal.events);
      }
    }
    const rejected = proposalsIn(site, PROPOSALS.openBy(member.id))
      .filter(({ isHeld, places }) => isHeld && nodesOf(site, places).every(isHosted))
      .map(({ id }) => id);
    if (removed.length + rejected.length === 0)
      return { events: [], id: one?.id, report: { removed: 0, remaining } };

    const ruling = rulingOn(
      site,
      one,
      { node: area.id, member: member.id },
      { action: "remove-all", area: area.id, statement, removed, rejected },
    );
    const keys = new Set(removed.map(removalKey));
    const covered = casesIn(site, CASES.about(member.id)).filter(
      (other) => other.id !== ruling.case && stateOfCase(other) === "open" && keys.has(removalKey(other)),
    );
    return {
      events: [
        ...events,
        ...rejected.map((proposal) => ({ type: "ProposalRejected", proposal }) as const),
        ...covered.map((other) => rulingOn(site, other, undefined, { action: "cover", area: area.id })),
        ruling,
      ],
      id: ruling.case,
      report: { removed: removed.length, remaining },
    };
  },
});

function postedBy(event: SiteEvent): Thing[] {
  const node = nodeOf(event);
  if (!node || !isPost(event)) return [];
  if (!isEditorEvent(event)) return [{ node }];
  return event.type === "LineSaid" ? [{ node, line: Number(event.data.line) }] : [];
}

import { type AccessSnapshot, accessAfter, accessBefore } from "../access-snapshot.ts";
import type { LoggedEvent } from "../change.ts";
import { HIDDEN } from "../events/field-schemas.ts";
import { caseOf } from "../events/moderation/cases.ts";
import { proposalOf } from "../events/proposals/proposal-event.ts";
import {
  type CoreEvent,
  coreDescriptorOf,
  type EditorEvent,
  isEditorEvent,
  isNodeEvent,
  type NodeEvent,
  nodeOf,
} from "../events.ts";
import type { JsonObject } from "../json.ts";
import { type Json, own } from "../json.ts";
import { mayHandle } from "../moderation/case.ts";
import { mayKnowProposal } from "../proposals/proposal.ts";
import type { Site } from "../site.ts";
import {
  type AccessContext,
  accessSnapshotOf,
  isAdministrator,
  isPlaceholder,
  maskOn,
  maskUnder,
} from "./access.ts";
import { type Mask, maskOf, reaches } from "./levels.ts";
import { isKeeperOf } from "./tokens.ts";

/** History needs `sysop`, and the feed `observer`. */
export type ReadingLevel = "sysop" | "observer";

/** An event with all taken out that its reader may not know. */
export interface ShownEvent {
  readonly logged: LoggedEvent;
  /** The event's fields, without `type`. */
  readonly data: JsonObject;
  readonly reason: string | null;
}

/** Today's grants, both under an access snapshot of the past and on the node as it stands now. */
function maskThenAndNow(asker: AccessContext, id: string, then: AccessSnapshot): Mask {
  const node = asker.site.nodes.get(id);
  if (!node || (isPlaceholder(asker, node) && !isAdministrator(asker))) return 0;
  return maskOn(asker, node) & maskUnder(asker, then);
}

/** What a reader's rights come to for one event. Readers with the same clearance are shown the same. */
export interface Clearance {
  readonly mask: Mask;
  /** Whether old values show: they need `sysop`, and for a move on its other side too. */
  readonly withOld: boolean;
}

/** The one rule for every way in which events leave the site. */
export function showEvent(
  asker: AccessContext,
  logged: LoggedEvent,
  level: ReadingLevel,
): ShownEvent | undefined {
  const clearance = clearanceFor(asker, logged, level);
  return clearance && showWith(clearance, logged);
}

export function clearanceFor(
  asker: AccessContext,
  logged: LoggedEvent,
  level: ReadingLevel,
): Clearance | undefined {
  const { event } = logged;
  const [id, after, before] = [nodeOf(event), accessAfter(logged), accessBefore(logged)];
  const mask = id && after ? maskThenAndNow(asker, id, after) : maskOnSite(asker, logged);
  const least = isEditorEvent(event)
    ? (event.level ?? level)
    : isNodeEvent(event)
      ? level
      : (coreDescriptorOf(event).level ?? "manager");
  if (!reaches(mask, level) || !reaches(mask, least)) return undefined;
  return { mask, withOld: reaches(before ? maskUnder(asker, before) & mask : mask, "sysop") };
}

/**
 * All that `clearanceFor` looks at in an event and its node, as text: while the site stands still, one
 * reader has the same clearance for all events that are alike in this. Nothing where it looks at more.
 */
export function guardsOf(site: Site, logged: LoggedEvent): string | undefined {
  const { event } = logged;
  const node = site.nodes.get(nodeOf(event) ?? "");
  const after = accessAfter(logged);
  if (!node || !after || node.target) return undefined;
  const sides = [after, accessBefore(logged), accessSnapshotOf(site, node)];
  const tokens = sides.map((side) => side && `${side.tokens}/${side.managerTokens}`);
  return [event.type, isEditorEvent(event) && event.level, ...tokens].join(" ");
}

export function showWith({ mask, withOld }: Clearance, logged: LoggedEvent): ShownEvent | undefined {
  const { event } = logged;
  const reason = reaches(mask, "sysop") ? (logged.reason ?? null) : null;
  if (isEditorEvent(event)) return { logged, data: ofEditor(event), reason };
  const data = isNodeEvent(event)
    ? ofNode(event, mask, withOld)
    : withoutHidden(event, coreDescriptorOf(event).fields);
  return data && { logged, data, reason };
}

/** Events that have no node: administrators read them, and a token's maker reads about it while it is theirs. */
function maskOnSite(asker: AccessContext, { event, actor }: LoggedEvent): Mask {
  const ofCase = asker.site.cases.get(caseOf(event) ?? "");
  // Not even an administrator learns who reported them.
  if (ofCase) return mayHandle(asker, ofCase) ? maskOf("super") : 0;
  const proposal = asker.site.proposals.get(proposalOf(event) ?? "");
  if (proposal && mayKnowProposal(asker, proposal)) return maskOf("super");
  const token = "token" in event && event.token ? asker.site.tokens.get(event.token) : undefined;
  const isTheirs =
    token?.maker === asker.caller.account && (actor === token.maker || isKeeperOf(asker, token));
  return isTheirs || isAdministrator(asker) ? maskOf("super") : 0;
}

function withoutHidden(event: CoreEvent, fields: object): Record<string, Json> {
  const isShown = (name: string): boolean => name !== "type" && own(fields as JsonObject, name) !== HIDDEN;
  return Object.fromEntries(Object.entries(event).filter(([name]) => isShown(name)));
}

function ofEditor({ node, data, content }: EditorEvent): JsonObject {
  return { ...data, ...(node && { node }), ...(content && { content }) } as JsonObject;
}

function ofNode(event: NodeEvent, mask: Mask, withOld: boolean): JsonObject | undefined {
  const { fields, redact } = coreDescriptorOf(event);
  const redacted = redact ? redact(event, mask) : {};
  if (!redacted) return undefined;
  const data = { ...withoutHidden(event, fields), ...redacted };
  if (!withOld) delete data.from;
  return data;
}

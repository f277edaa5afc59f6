import type { AccessSnapshot } from "../access-snapshot.ts";
import type { LoggedEvent } from "../change.ts";
import { isEditorEvent } from "../events.ts";
import { draftOf, type Site } from "../site.ts";
import type { Node } from "../tree/node.ts";
import { lineage } from "../tree/walk.ts";
import { accessSnapshotOfLine } from "./access.ts";

/** The events that change an account's grants or groups. */
export const GRANT_EVENT_TYPES = ["Granted", "Revoked", "MemberAdded", "MemberRemoved"] as const;

/** Today's tree under the accounts, groups and grants as they were before these events, given newest first. */
export function withAccessTakenBack(today: Site, events: readonly LoggedEvent[]): Site {
  if (events.length === 0) return today;
  const site = draftOf(today);
  for (const { event } of events) {
    if (isEditorEvent(event)) continue;
    if (event.type === "Granted" || event.type === "Revoked") {
      site.grants.set(event.token, event.principal, event.from || undefined);
    }
    if (event.type === "MemberAdded") site.memberships.delete(event.account, event.group);
    if (event.type === "MemberRemoved") site.memberships.set(event.account, event.group, true);
    if (event.type === "AccountCreated") site.accounts.delete(event.account);
  }
  return site;
}

/** The access snapshot of a node under `top`, given the access snapshot that `top` had. */
export function accessSnapshotBelow(
  site: Site,
  node: Node,
  top: Node,
  ofTop: AccessSnapshot,
): AccessSnapshot {
  const line = lineage(site, node);
  const between = line.slice(
    0,
    line.findIndex(({ id }) => id === top.id),
  );
  const { ancestors, tokens, managerTokens } = accessSnapshotOfLine(between);
  const isCut = between.some((step) => step.private);
  return {
    ancestors: [...ancestors, ...ofTop.ancestors],
    tokens: isCut ? tokens : [...tokens, ...ofTop.tokens],
    managerTokens: [...managerTokens, ...(isCut ? ofTop.tokens : []), ...ofTop.managerTokens],
  };
}

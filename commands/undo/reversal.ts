import { isAccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import {
  type AccountEvent,
  type GrantEvent,
  isEditorEvent,
  isIntegrationEvent,
  isNodeEvent,
  type NodeEvent,
} from "../../domain/events.ts";
import { own, sameJson } from "../../domain/json.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import type { Site } from "../../domain/site.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { goneWith, isAlive, nodesOf } from "../../domain/tree/walk.ts";
import type { Groundwork, JobStep } from "../decision.ts";
import { integrationReversal } from "./integration-reversal.ts";

// For each event: the ordinary command that takes it back, or the later work that stands in the way.

export interface Obstacle {
  readonly code: string;
  readonly detail: string;
  readonly field?: string;
  /** The node whose latest change is the one in the way, if not the event's own. */
  readonly blame?: NodeId;
  /** The very event in the way, where that is known. */
  readonly cause?: LoggedEvent;
}

/** Both empty: there is nothing left to take back. */
export interface Reversal {
  readonly step?: JobStep;
  readonly obstacles?: readonly Obstacle[];
}

export interface Undoing {
  /** The site with every later event of the selection taken back already. */
  readonly site: Site;
  /** The site as it really is. */
  readonly actual: Site;
  readonly rules: Pick<Groundwork, "inverseOf" | "caller">;
}

export function reversalOf(undoing: Undoing, logged: LoggedEvent): Reversal {
  const { event } = logged;
  if (isEditorEvent(event)) {
    const command = undoing.rules.inverseOf(event, undoing.rules.caller.account);
    return command ? { step: { command } } : forGood(`${event.type} cannot be undone.`);
  }
  if (isIntegrationEvent(event)) return integrationReversal(undoing.site, event);
  if (!isNodeEvent(event)) return ofAccess(undoing.site, event);
  if (event.type === "NodePurged") return forGood("A purge cannot be undone: its content is erased.");

  const node = undoing.site.nodes.get(event.node) as Node;
  const isGone = !isAlive(undoing.site, node);
  if (event.type === "NodeDeleted" || event.type === "NodeUnlinked") {
    return ofDeletion(undoing, node, logged, event);
  }
  if (isGone && ["NodeCreated", "NodeRestored", "NodeLocked", "NodeUnlocked"].includes(event.type)) return {};
  return isGone ? gone(undoing.site, node, "It") : ofLiveNode(undoing, node, logged, event);
}

function forGood(detail: string): Reversal {
  return { obstacles: [{ code: "irreversible", detail }] };
}

function changedSince(field: string): Obstacle {
  return {
    code: "conflict",
    field,
    detail: `Its ${field.replace("properties.", "")} has been changed since.`,
  };
}

function gone(site: Site, node: Node, subject: string): Reversal {
  const removed = goneWith(site, node);
  return {
    obstacles: [
      { code: "conflict", detail: `${subject} has been ${removed?.status} since.`, blame: removed?.id },
    ],
  };
}

/** The version guards the step against whatever happens between planning and writing. */
function on(node: Node, type: string, fields: object = {}, facts?: unknown): Reversal {
  return { step: { command: { type, node: node.id, expectedVersion: node.version, ...fields }, facts } };
}

/** A value is put back only if it is still the one that the event gave it. */
function putBack(
  field: string,
  now: unknown,
  event: { from: unknown; to: unknown },
  reversal: Reversal,
): Reversal {
  if (sameJson(now, event.from)) return {};
  return sameJson(now, event.to) ? reversal : { obstacles: [changedSince(field)] };
}

function ofLiveNode(undoing: Undoing, node: Node, logged: LoggedEvent, event: NodeEvent): Reversal {
  switch (event.type) {
    case "NodeCreated": {
      const fields = ["name", "parent", "properties", "content", "token", "private"] as const;
      const changed = fields.find((field) => !sameJson(node[field] ?? {}, event[field] ?? {}));
      return changed
        ? { obstacles: [changedSince(changed)] }
        : (filled(undoing.site, node) ?? linkedTo(undoing.site, node) ?? on(node, "DeleteNode"));
    }
    case "NodeRestored":
      return linkedTo(undoing.site, node, logged.at) ?? on(node, "DeleteNode");
    case "NodeRenamed":
      return putBack("name", node.name, event, on(node, "RenameNode", { name: event.from }));
    case "PropertiesSet": {
      const now = (name: string): unknown => own(node.properties, name);
      const names = Object.keys(event.to).filter((name) => !sameJson(now(name), event.from[name]));
      const free = names.filter((name) => sameJson(now(name), event.to[name]));
      const properties = Object.fromEntries(free.map((name) => [name, event.from[name]]));
      const obstacles = names
        .filter((name) => !free.includes(name))
        .map((name) => changedSince(`properties.${name}`));
      return { ...(free.length > 0 && on(node, "SetProperties", { properties })), obstacles };
    }
    case "ContentSet": {
      const revert = on(
        node,
        "RevertNode",
        { at: logged.position - 1 },
        { content: { [event.slot]: event.from } },
      );
      return putBack(event.slot, own(node.content, event.slot), event, revert);
    }
    case "NodeMoved": {
      const { from } = event;
      const oldParent = undoing.site.nodes.get(from.parent) as Node;
      const back = isAlive(undoing.site, oldParent)
        ? on(node, "MoveNode", { parent: from.parent }, { order: from.order })
        : gone(undoing.site, oldParent, "Its old place");
      return putBack("place", { parent: node.parent, order: node.order }, event, back);
    }
    case "TokenSet":
      return putBack(
        "token",
        { token: node.token, private: node.private ?? false },
        event,
        on(node, "SetToken", event.from),
      );
    case "NodeLocked":
      return sameJson(node.lock, event.lock) ? on(node, "UnlockNode") : {};
    default:
      return {};
  }
}

function ofDeletion(
  { site, actual }: Undoing,
  node: Node,
  logged: LoggedEvent,
  old: { parent: NodeId; name: string },
): Reversal {
  if (node.status === "live") return {};
  if (node.status === "purged") return gone(site, node, "It");
  const isUntouched = node === actual.nodes.get(node.id);
  if (isUntouched && node.updatedBy !== logged.actor) return gone(site, node, "It was restored, and");
  const parent = site.nodes.get(old.parent) as Node;
  if (!isAlive(site, parent)) return gone(site, parent, "Its old place");
  return on(node, "RestoreNode", { parent: old.parent, name: old.name });
}

/** Taking a creation back deletes the node, which must not take along what has been put in it. */
function filled(site: Site, node: Node): Reversal | undefined {
  const child = nodesOf(site, site.children.in(node.id).values()).find(({ status }) => status === "live");
  return (
    child && {
      obstacles: [{ code: "conflict", detail: "Something has been put in it since.", blame: child.id }],
    }
  );
}

function linkedTo(site: Site, node: Node, since = ""): Reversal | undefined {
  const link = nodesOf(site, site.linksTo.in(node.id).keys()).find(
    (one) => one.createdAt > since && isAlive(site, one),
  );
  return (
    link && { obstacles: [{ code: "conflict", detail: "It has been linked to since.", blame: link.id }] }
  );
}

function ofAccess(site: Site, event: AccountEvent | GrantEvent): Reversal {
  const send = (type: string, fields: object): Reversal => ({ step: { command: { type, ...fields } } });
  switch (event.type) {
    case "AccountCreated":
    case "AccountEnabled":
      return send("DisableAccount", { account: event.account });
    case "AccountDisabled":
      return send("EnableAccount", { account: event.account });
    case "MemberAdded":
    case "MemberRemoved":
      return send(event.type === "MemberAdded" ? "RemoveMember" : "AddMember", {
        group: event.group,
        account: event.account,
      });
    case "Granted":
    case "Revoked": {
      const { token, principal, from } = event;
      const row = { token, [isAccountId(principal) ? "account" : "group"]: principal };
      const back = from
        ? send("Grant", { ...row, level: levelOf(from), bits: from & ~127 })
        : send("Revoke", row);
      return putBack(`level for ${principal}`, site.grants.in(token).get(principal) ?? 0, event, back);
    }
    case "AccountErased":
      return forGood("An erasure cannot be undone: the person's details and words are gone.");
    case "PasswordSet":
      return forGood("A new password cannot be undone, as the old one is not kept. Set another.");
    // An empty group or a token on no node does nothing, and neither is ever removed.
    case "GroupCreated":
    case "TokenCreated":
      return {};
  }
}

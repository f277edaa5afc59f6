import {
  CORE_EVENT_TYPES,
  isEditorEvent,
  isNodeEvent,
  type NodeEvent,
  type SiteEvent,
} from "../../domain/events.ts";
import type { Rules } from "../decision.ts";
import type { Later } from "../ports/history.ts";

/** One thing that an event decides, and that another event may decide again: a node's name, a grant, a mute. */
export interface DecidedField {
  /** Equal for all the events that decide this. */
  readonly key: string;
  /** Its name in a conflict: `name`, `properties.price`. */
  readonly field: string;
  /** Where in history those events are. Nothing, if no other event can decide it. */
  readonly scope?: Later;
}

export function decidedFieldsOf(
  rules: Pick<Rules, "decidedBy" | "eventTypesOf">,
  event: SiteEvent,
): DecidedField[] {
  const matter = (owner: string, field: string, scope?: Later): DecidedField => ({
    key: `${owner} ${field}`,
    field,
    scope,
  });
  if (isEditorEvent(event)) {
    const scope = { node: event.node, types: rules.eventTypesOf(event.app) };
    return [matter(`editor ${event.app} ${event.node}`, rules.decidedBy(event) ?? "", scope)];
  }
  if (isNodeEvent(event)) {
    const scope = { node: event.node, types: CORE_EVENT_TYPES };
    return fieldsOf(event).map((field) => matter(event.node, field, scope));
  }
  switch (event.type) {
    case "Granted":
    case "Revoked":
      return [
        matter(`token ${event.token}`, `level for ${event.principal}`, { types: ["Granted", "Revoked"] }),
      ];
    case "AccountCreated":
    case "AccountDisabled":
    case "AccountEnabled":
      return [matter(`account ${event.account}`, "status", { types: ["AccountDisabled", "AccountEnabled"] })];
    case "FormerMemberJoined":
      return [matter(`account ${event.account}`, "account", { types: [event.type] })];
    case "MemberAdded":
    case "MemberRemoved":
      return [
        matter(`account ${event.account}`, `group ${event.group}`, {
          types: ["MemberAdded", "MemberRemoved"],
        }),
      ];
    default:
      return [matter(JSON.stringify(event), "")];
  }
}

function fieldsOf(event: NodeEvent): string[] {
  switch (event.type) {
    case "NodeCreated":
    case "NodeDeleted":
    case "NodeUnlinked":
    case "NodeRestored":
    case "NodePurged":
      return ["status"];
    case "NodeRenamed":
      return ["name"];
    case "PropertiesSet":
      return Object.keys(event.to).map(propertyField);
    case "ContentSet":
      return [event.slot];
    case "NodeMoved":
      return ["place"];
    case "TokenSet":
      return ["token"];
    case "NodeLocked":
    case "NodeUnlocked":
      return ["lock"];
  }
}

export function propertyField(name: string): string {
  return `properties.${name}`;
}

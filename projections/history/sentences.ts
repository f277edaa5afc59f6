import { isAccountId } from "../../domain/accounts.ts";
import { type EditorEvent, isEditorEvent, isNodeEvent, type NodeEvent, nodeOf } from "../../domain/events.ts";
import { levelOf, reaches } from "../../domain/rights/levels.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { personOf } from "../reading/reading.ts";
import type { PastTree } from "./past-tree.ts";

const HIDDEN_PLACE = "a place that you cannot see";

/** What an editor's sentence can call things, as far as the reader may know them. */
export interface Names {
  /** The event's node. */
  readonly node: string;
  account(id: string): string;
}

export type EditorSentence = (event: EditorEvent, names: Names) => string | undefined;

/** An event in plain words, with the names that things had then. `tree` stands at the event. */
export async function sentenceOf(
  shown: ShownEvent,
  tree: PastTree,
  ofEditor: EditorSentence,
): Promise<string> {
  const { event } = shown.logged;
  const { site } = tree;
  const node = await tree.load(nodeOf(event) ?? "0-0-0");
  const it = node?.parent === null ? "the root" : node?.name || `a ${node?.kind ?? "node"}`;
  const account = (id: string): string => personOf(site, id).login ?? `erased account ${id}`;
  if (isEditorEvent(event)) {
    return ofEditor(event, { node: it, account }) ?? `${event.type}${node ? ` in ${it}` : ""}`;
  }
  if (isNodeEvent(event)) return ofNode(event, shown, tree, it, account);

  switch (event.type) {
    case "AccountCreated":
    case "AccountDisabled":
    case "AccountEnabled":
      return `${event.type.slice("Account".length)} the account of ${account(event.account)}`;
    case "AccountErased":
      return `Erased account ${event.account}`;
    case "PasswordSet":
      return `Set the password of ${account(event.account)}`;
    case "GroupCreated":
      return `Created the group ${event.group}`;
    case "MemberAdded":
      return `Added ${account(event.account)} to the group ${event.group}`;
    case "MemberRemoved":
      return `Removed ${account(event.account)} from the group ${event.group}`;
    case "TokenCreated":
      return `Created the token ${event.name}`;
    case "Granted":
    case "Revoked": {
      const who = isAccountId(event.principal) ? account(event.principal) : `the group ${event.principal}`;
      const where = node ? it : `the token ${site.tokens.get(event.token)?.name}`;
      if (event.to) return `Gave ${who} the level ${levelOf(event.to)} on ${where}`;
      return `Took the level ${levelOf(event.from)} on ${where} from ${who}`;
    }
  }
}

async function placeName(tree: PastTree, id: NodeId | null | undefined): Promise<string> {
  const place = id ? await tree.load(id) : undefined;
  if (!place || !reaches(tree.maskOn(place), "viewer")) return HIDDEN_PLACE;
  return tree.pathOf(place) ?? (place.name || HIDDEN_PLACE);
}

async function ofNode(
  event: NodeEvent,
  { data, logged }: ShownEvent,
  tree: PastTree,
  it: string,
  account: (id: string) => string,
): Promise<string> {
  const at = (id: NodeId | null | undefined): Promise<string> => placeName(tree, id);
  switch (event.type) {
    case "NodeCreated":
      if (!event.parent) return "Founded the site";
      if (event.target) return `Linked ${event.name} into ${await at(event.parent)}`;
      if (event.naming === "subject") return `Posted ${it} in ${await at(event.parent)}`;
      return `${event.copyOf ? "Copied" : "Created"} the ${event.kind} ${event.name} ${event.copyOf ? "to" : "in"} ${await at(event.parent)}`;
    case "NodeRenamed":
      return `Renamed ${event.from} to ${event.to}`;
    case "PropertiesSet":
      return `Changed ${new Intl.ListFormat("en").format(Object.keys(data.to ?? {}))} of ${it}`;
    case "ContentSet":
      return `Changed the ${event.slot} of ${it}`;
    case "NodeMoved":
      if (event.from.parent === event.to.parent) return `Reordered ${it} in ${await at(event.to.parent)}`;
      return `Moved ${it} from ${await at(data.from ? event.from.parent : null)} to ${await at(event.to.parent)}`;
    case "TokenSet":
      if (event.from.private !== event.to.private) {
        return `Made ${it} ${event.to.private ? "private" : "open"}`;
      }
      return event.to.token ? `Put token ${event.to.token} on ${it}` : `Took the token off ${it}`;
    case "NodeDeleted":
      return `Deleted ${it} from ${await at(event.parent)}`;
    case "NodeUnlinked":
      return `Unlinked ${it} from ${await at(event.parent)}`;
    case "NodeRestored":
      return `Restored ${it} to ${await at(event.parent)}`;
    case "NodePurged":
      return `Purged ${it}`;
    case "NodeLocked":
      return `Locked ${it}${event.lock.deep ? " and all under it" : ""}`;
    case "NodeUnlocked":
      return event.lock.holder === logged.actor
        ? `Unlocked ${it}`
        : `Broke the lock of ${account(event.lock.holder)} on ${it}`;
  }
}

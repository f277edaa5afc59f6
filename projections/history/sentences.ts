import { isAccountId } from "../../domain/accounts.ts";
import {
  type EditorEvent,
  isEditorEvent,
  isIntegrationEvent,
  isNodeEvent,
  nodeOf,
} from "../../domain/events.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import { withArticle } from "../../domain/wording.ts";
import { personOf } from "../reading/reading.ts";
import { integrationSentence } from "./integration-sentences.ts";
import { type Names, nodeSentence } from "./node-sentences.ts";
import type { PastTree } from "./past-tree.ts";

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
  const it = node?.parent === null ? "the root" : node?.name || withArticle(node?.kind ?? "node");
  const account = (id: string): string => personOf(site, id).login ?? `erased account ${id}`;
  const formerMember = (id: string): string => {
    const person = site.formerPeople.get(id);
    return person ? `the former member ${person.displayName}` : `former member ${id}`;
  };
  const names: Names = { node: it, account };
  if (isEditorEvent(event)) {
    return ofEditor(event, names) ?? `Caused the event ${event.type}${node ? ` in ${it}` : ""}`;
  }
  if (isNodeEvent(event)) return nodeSentence(event, shown, tree, names);
  if (isIntegrationEvent(event)) return integrationSentence(tree, event, account(event.account));

  switch (event.type) {
    case "AccountCreated":
    case "AccountDisabled":
    case "AccountEnabled": {
      const { login } = personOf(site, event.account);
      const whose = login ? `the account of ${login}` : `account ${event.account}, which is now erased`;
      return `${event.type.slice("Account".length)} ${whose}`;
    }
    case "AccountErased":
      return `Erased account ${event.account}`;
    case "FormerMemberAdded":
      return `Added ${formerMember(event.account)}`;
    case "FormerMemberJoined":
      return event.to
        ? `Joined ${formerMember(event.account)} to the account of ${account(event.to)}`
        : `Parted ${formerMember(event.account)} from the account of ${account(event.from ?? "")}`;
    case "MessagesAttributed": {
      const messages =
        event.messages.length === 1 ? "an imported message" : `${event.messages.length} imported messages`;
      const writer = site.accounts.get(event.account) ? account(event.account) : formerMember(event.account);
      return `Attributed ${messages} to ${writer}`;
    }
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

import { isAccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import {
  type AccountEvent,
  type FormerMemberEvent,
  type GrantEvent,
  isEditorEvent,
  isIntegrationEvent,
  isNodeEvent,
} from "../../domain/events.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import type { Site } from "../../domain/site.ts";
import { CONFLICTS } from "./conflicts.ts";
import { integrationReversal } from "./reversals/integrations.ts";
import { ofNode } from "./reversals/node-edits.ts";
import { irreversible, type Reversal, restoreIfUnchanged, type Undoing } from "./reversals/outcomes.ts";

/** The ordinary command that takes an event back, or what stands in the way as the site now is. */
export function reversalOf(undoing: Undoing, logged: LoggedEvent): Reversal {
  const { event } = logged;
  if (isEditorEvent(event)) {
    const command = undoing.rules.inverseOf(event, undoing.rules.caller.account);
    return command ? { step: { command } } : irreversible(CONFLICTS.noInverse);
  }
  if (isIntegrationEvent(event)) return integrationReversal(undoing.site, event);
  return isNodeEvent(event) ? ofNode(undoing, logged, event) : ofAccess(undoing.site, event);
}

function ofAccess(site: Site, event: AccountEvent | GrantEvent | FormerMemberEvent): Reversal {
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
      return restoreIfUnchanged(
        `level for ${principal}`,
        site.grants.in(token).get(principal) ?? 0,
        event,
        back,
      );
    }
    case "FormerMemberJoined": {
      const back = send("JoinFormerMember", { formerMember: event.account, account: event.from });
      return restoreIfUnchanged("account", site.formerMembers.get(event.account)?.joinedTo, event, back);
    }
    // Who wrote a message is a fact, and not a decision.
    case "FormerMemberAdded":
    case "MessagesAttributed":
      return {};
    case "AccountErased":
      return irreversible("An erasure cannot be undone: the person's details and words are gone.");
    case "PasswordSet":
      return irreversible("A new password cannot be undone, as the old one is not kept. Set another.");
    // An empty group or a token on no node does nothing, and neither is ever removed.
    case "GroupCreated":
    case "TokenCreated":
      return {};
  }
}

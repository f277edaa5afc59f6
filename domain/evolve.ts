import type { Account, AccountId, Person } from "./accounts.ts";
import type { Authorship } from "./change.ts";
import type { AccountEvent, GrantEvent, NodeEvent, SiteEvent } from "./events.ts";
import { isEditorEvent, isFormerMemberEvent, isIntegrationEvent, isNodeEvent } from "./events.ts";
import { evolveIntegration, noteChosenPassword } from "./integrations.ts";
import { evolvePace } from "./pace.ts";
import {
  countMessages,
  evolveFormerMembers,
  type FormerPerson,
  setFormerMemberDetails,
} from "./people/former-members.ts";
import { leaveTrashBehind } from "./rights/guards.ts";
import { noteOrigin } from "./rights/origins.ts";
import { noteCarrier } from "./rights/tokens.ts";
import type { Site } from "./site.ts";
import { evolveNode } from "./tree/evolve-node.ts";
import { extendParents, putNode } from "./tree/indexes.ts";
import { foldName } from "./tree/names.ts";
import { entryOf } from "./tree/node.ts";

/** Applies a fact. It checks nothing: whatever is in the log was allowed when it was decided. */
export function evolve(site: Site, event: SiteEvent, by: Authorship): void {
  evolvePace(site, event, by);
  if (isEditorEvent(event)) return;
  if (isNodeEvent(event)) evolveTree(site, event, by);
  else if (isIntegrationEvent(event)) evolveIntegration(site, event, by);
  else if (isFormerMemberEvent(event)) evolveFormerMembers(site, event);
  else evolveAccess(site, event, by);
}

/** Tells the site who is behind an account or a former member. That comes from the vault, never from an event. */
export function setPersonDetails(
  site: Site,
  id: AccountId,
  details: Person | FormerPerson | undefined,
): void {
  if (site.formerMembers.get(id)) setFormerMemberDetails(site, id, details);
  else setAccountDetails(site, id, details as Person | undefined);
}

function setAccountDetails(site: Site, account: AccountId, person: Person | undefined): void {
  const known = site.people.get(account);
  if (known) site.logins.delete(foldName(known.login));
  site.people.set(account, person);
  if (person) site.logins.set(foldName(person.login), account);
}

function evolveTree(site: Site, event: NodeEvent, by: Authorship): void {
  const old = site.nodes.get(event.node);
  if (old && event.type === "NodeMoved") leaveTrashBehind(site, old, event.to.parent);
  const node = evolveNode(old, event, by);
  putNode(site, node, old);
  if (node.token || old?.token) noteCarrier(site, node, old);
  if (node.writtenBy && event.type === "NodeCreated") countMessages(site, node.writtenBy, 1);
  if (node.writtenBy && event.type === "NodePurged") countMessages(site, node.writtenBy, -1);
  if (event.type === "NodeCreated") site.counters.set("entry", entryOf(node.id));
  if (event.type === "NodeCreated" || event.type === "NodeMoved") extendParents(site, node);
}

function evolveAccess(site: Site, event: AccountEvent | GrantEvent, by: Authorship): void {
  switch (event.type) {
    case "AccountCreated": {
      const { account: id, details, credential } = event;
      site.accounts.set(id, { id, status: "active", details, credential, epoch: 0 });
      noteChosenPassword(site, id, credential.id, by);
      site.counters.set("account", Number(id));
      break;
    }
    case "PasswordSet":
      changeAccount(site, event.account, { credential: event.to });
      noteChosenPassword(site, event.account, event.to.id, by);
      break;
    case "AccountDisabled":
      changeAccount(site, event.account, { status: "disabled" });
      break;
    case "AccountEnabled":
      changeAccount(site, event.account, { status: "active" });
      break;
    case "AccountErased":
      if (!site.formerMembers.get(event.account)) changeAccount(site, event.account, { status: "erased" });
      site.erasures.set(event.account, event.contributions ?? "erase");
      setPersonDetails(site, event.account, undefined);
      break;
    case "GroupCreated":
      site.groups.set(foldName(event.group), event.group);
      break;
    case "MemberAdded":
      site.memberships.set(event.account, event.group, true);
      break;
    case "MemberRemoved":
      site.memberships.delete(event.account, event.group);
      break;
    case "TokenCreated":
      site.tokens.set(event.token, { id: event.token, name: event.name, maker: by.actor });
      site.counters.set("token", event.token);
      break;
    case "Granted":
    case "Revoked":
      if (event.to) noteOrigin(site, { token: event.token, principal: event.principal, mask: event.to }, by);
      site.grants.set(event.token, event.principal, event.to || undefined);
      break;
    default:
      throw new Error(`The event ${JSON.stringify(event satisfies never)} is from a later version.`);
  }
}

/** Every change to an account ends its sign-ins. */
function changeAccount(site: Site, id: AccountId, change: Partial<Account>): void {
  const account = site.accounts.get(id);
  if (!account) throw new Error(`An event names the account ${id}, which was never created.`);
  site.accounts.set(id, { ...account, ...change, epoch: account.epoch + 1 });
}

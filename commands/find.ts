import type { Account, Principal, Token } from "../domain/accounts.ts";
import { COMMAND_LINE, isAccountId } from "../domain/accounts.ts";
import { actorIdNamed } from "../domain/actors.ts";
import type { Kind } from "../domain/kind.ts";
import { invalid, isRefusal, notFound, type Refusal, refuse } from "../domain/refusal.ts";
import { type AccessContext, holds, isPlaceholder, withOwnRights } from "../domain/rights/access.ts";
import type { Site } from "../domain/site.ts";
import { isInConversation } from "../domain/tree/capabilities.ts";
import { byId, followSteps, locate, opened } from "../domain/tree/locate.ts";
import { foldName } from "../domain/tree/names.ts";
import type { Node } from "../domain/tree/node.ts";
import { parsePath } from "../domain/tree/paths.ts";
import { branchesOf, isAlive } from "../domain/tree/walk.ts";
import type { CallerContext, Context } from "./decision.ts";

// How commands name things. What the caller may not see is not found.

type Finder = AccessContext & Partial<Pick<Context, "made">>;

interface OnNode {
  readonly node: string;
  readonly expectedVersion?: number;
}

function resolved(finder: Finder, name: string | number): string | Refusal {
  const text = String(name);
  if (!text.startsWith("$")) return text;
  const id = finder.made?.(text.slice(1));
  return id ?? invalid("ref", `No earlier command in this change made anything as "${text}".`);
}

export function findNode(finder: Finder, name: string): Node | Refusal {
  const id = resolved(finder, name);
  return isRefusal(id) ? id : (locate(finder, id) ?? notFound("node"));
}

/** As `findNode`, but a link stands for its target. */
export function findOpened(finder: Finder, name: string): Node | Refusal {
  const node = findNode(finder, name);
  return isRefusal(node) ? node : (opened(finder, node) ?? notFound("node"));
}

/** The node that a command is on, at the version that it expects. */
export function findSubject(finder: Finder, command: OnNode): Node | Refusal {
  return atVersion(findNode(finder, command.node), command);
}

/** As `findSubject`, but the trash comes first, as far as the caller may look into it. */
export function findDeleted(finder: Finder, command: OnNode): Node | Refusal {
  const name = resolved(finder, command.node);
  if (isRefusal(name)) return name;
  const node = name.startsWith("/") ? lastDeletedAt(finder, name) : byId(finder.site, name);
  const inTrash = node && node.status !== "purged" && !isAlive(finder.site, node);
  return inTrash && holds(withOwnRights(finder), "sysop", node)
    ? atVersion(node, command)
    : findSubject(finder, command);
}

/** The post that a name stands for, even in the trash or purged. What the caller may know of it is yet to be checked. */
export function findAnyPost(finder: Finder, name: string): Node | undefined | Refusal {
  const id = resolved(finder, name);
  if (isRefusal(id)) return id;
  const node = id.startsWith("/") ? lastDeletedAt(finder, id) : byId(finder.site, id);
  return node && isInConversation(node) ? node : undefined;
}

function lastDeletedAt(finder: Finder, path: string): Node | undefined {
  const steps = parsePath(path);
  const last = steps.pop();
  const above = followSteps(finder, steps);
  const parent = above && opened(finder, above);
  if (!last || !parent) return undefined;
  if ("id" in last) return finder.site.nodes.get(last.id);
  return branchesOf(finder.site, parent.id)
    .filter((node) => node.status === "deleted" && foldName(node.name) === foldName(last.name))
    .filter((node) => holds(finder, "sysop", node) && !isPlaceholder(finder, node))
    .sort((a, b) => a.updatedAt.localeCompare(b.updatedAt))
    .at(-1);
}

export function atVersion(node: Node | Refusal, { expectedVersion }: OnNode): Node | Refusal {
  if (isRefusal(node) || expectedVersion === undefined || node.version === expectedVersion) return node;
  return refuse(
    "conflict",
    `The node is at version ${node.version}, not ${expectedVersion}. Read it again, then retry.`,
    { version: node.version },
  );
}

export function findKind({ kinds }: Pick<CallerContext, "kinds">, node: Pick<Node, "kind">): Kind | Refusal {
  const detail = `The editor for the kind "${node.kind}" is not loaded, so this cannot be done.`;
  return kinds.get(node.kind) ?? refuse("editor-missing", detail);
}

export function accountNamed(site: Site, name: string): Account | undefined {
  const id = isAccountId(name) ? name : site.logins.get(foldName(name));
  return id ? site.accounts.get(id) : undefined;
}

export function findAccount(finder: Finder, name: string | number): Account | Refusal {
  const id = resolved(finder, name);
  return isRefusal(id) ? id : (accountNamed(finder.site, id) ?? notFound("account"));
}

/** An account, or the command line. */
export function findActor(finder: Finder, name: string | number): Pick<Account, "id"> | Refusal {
  const isCommandLine = actorIdNamed(finder.site, String(name)) === COMMAND_LINE.account;
  return isCommandLine ? { id: COMMAND_LINE.account } : findAccount(finder, name);
}

export function findGroup(finder: Finder, name: string): string | Refusal {
  const id = resolved(finder, name);
  return isRefusal(id) ? id : (finder.site.groups.get(foldName(id)) ?? notFound("group"));
}

export function findPrincipal(
  finder: Finder,
  { account, group }: { readonly account?: string | number; readonly group?: string },
): Principal | Refusal {
  if (group !== undefined && account === undefined) return findGroup(finder, group);
  if (account === undefined || group !== undefined) {
    return invalid("account", 'Give either "account" or "group".');
  }
  const found = findAccount(finder, account);
  return isRefusal(found) ? found : found.id;
}

export function findToken(finder: Finder, name: string | number): Token | Refusal {
  const id = resolved(finder, name);
  return isRefusal(id) ? id : (finder.site.tokens.get(Number(id)) ?? notFound("token"));
}

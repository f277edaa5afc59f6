import type { AccountId } from "../../domain/accounts.ts";
import type { EventOf } from "../../domain/events.ts";
import { identityOf } from "../../domain/people/former-members.ts";
import { writerOf } from "../../domain/people/whose-words.ts";
import { nextNumber, type Site } from "../../domain/site.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import { byId } from "../../domain/tree/locate.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { keyOf } from "../../domain/tree/node-key.ts";
import type { Context } from "../decision.ts";
import { hmacUnder } from "../hmac.ts";
import type { Vault } from "../ports/vault.ts";
import { siteSecret } from "../site-secret.ts";

/** Reserved, so that nothing sent there reaches anybody. */
export const NO_HOST = "sysop-desk.invalid";

/** What `ImportMessage` keeps in the slot `author`. */
export interface ImportedAuthor {
  readonly name: string;
  readonly address?: string;
  readonly messageId?: string;
  readonly digest?: string;
}

/** Of those messages that were imported. */
export async function authorsOf(
  vault: Vault,
  messages: readonly Node[],
): Promise<Map<NodeId, ImportedAuthor>> {
  const ids = messages.flatMap(({ content }) => content?.author?.id ?? []);
  const texts = ids.length > 0 ? await vault.texts(ids) : undefined;
  const authors = new Map<NodeId, ImportedAuthor>();
  for (const { id, content } of messages) {
    const text = content?.author && texts?.get(content.author.id);
    if (text) authors.set(id, JSON.parse(text));
  }
  return authors;
}

/** The Message-ID of a message that was posted here, or whose own must not be shown. */
export function localMessageId(message: Node): string {
  return `${keyOf(message)}@${NO_HOST}`;
}

/** The message of this site that an export gave this Message-ID. */
export function exportedAs(site: Site, messageId: string): Node | undefined {
  const node = messageId.endsWith(NO_HOST) ? byId(site, messageId.split(".", 1)[0] ?? "") : undefined;
  return node !== undefined && belongsToWriter(node) && localMessageId(node) === messageId ? node : undefined;
}

const hashers = new Map<string, (messageId: string) => string>();

/**
 * Turns Message-IDs into origins. An origin stays in the log when its message is erased, so that an
 * import knows the message again. It is keyed with a secret, since a Message-ID often holds an address.
 */
export async function originHasher(vault: Vault): Promise<(messageId: string) => string> {
  const secret = await siteSecret(vault.records, "origin-secret");
  if (!hashers.has(secret)) {
    const hmac = hmacUnder(secret);
    hashers.set(secret, (messageId) => hmac(messageId).slice(0, 22));
  }
  return hashers.get(secret) as (messageId: string) => string;
}

/** Whose an imported message is, with the event that makes them a former member if the site has not met them. */
export function findOrAddWriter(
  context: Context,
  { name: displayName, address, messageId }: ImportedAuthor,
): { readonly writer: AccountId; readonly events: EventOf<"FormerMemberAdded">[] } {
  const { site } = context;
  const person = { displayName, address };
  const known = writerOfExported(site, messageId) ?? site.identities.get(identityOf(person));
  if (known) return { writer: known, events: [] };

  const account = String(nextNumber(site, "account"));
  const details = context.keep({
    data: JSON.stringify(person),
    mediaType: "application/json",
    author: account,
  });
  return { writer: account, events: [{ type: "FormerMemberAdded", account, details }] };
}

/** A message that comes back from one of the site's own exports is still its writer's. */
function writerOfExported(site: Site, messageId: string | undefined): AccountId | undefined {
  const original = messageId === undefined ? undefined : exportedAs(site, messageId);
  const writer = original && writerOf(original);
  return writer && !site.formerMembers.get(writer)?.lapsed ? writer : undefined;
}

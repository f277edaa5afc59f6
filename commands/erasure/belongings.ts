import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import { contentOf, nodeOf } from "../../domain/events.ts";
import { type Ownership, ownershipOf } from "../../domain/people/whose-words.ts";
import type { Site } from "../../domain/site.ts";
import type { History } from "../ports/history.ts";
import { type ContentInfo, isErased, type Vault } from "../ports/vault.ts";

const AT_ONCE = 1000;

export interface ContentSources {
  readonly site: Site;
  readonly vault: Vault;
  readonly history: History;
}

/** A piece of content that is in the vault, with the events that brought it, oldest first. */
export interface TracedContent extends Ownership {
  readonly id: string;
  readonly uses: readonly LoggedEvent[];
}

/** All the content that is a person's, a run at a time. The caller may erase each run before it takes the next. */
export async function* belongingsOf(
  archive: ContentSources,
  person: AccountId,
): AsyncGenerator<TracedContent[]> {
  for (const candidates of [storedByOthers(archive, person), storedFor(archive.vault, person)]) {
    for await (const infos of candidates) {
      yield (await trace(archive, infos)).filter(({ owner }) => owner === person);
    }
  }
}

/** Finds out whose each piece is. One that no event has brought is an upload, and its uploader's. */
export async function trace(
  { site, history }: ContentSources,
  infos: readonly ContentInfo[],
): Promise<TracedContent[]> {
  const usesById = new Map(infos.map(({ id }) => [id, new Map<number, LoggedEvent>()]));
  for await (const logged of history.usesOf([...usesById.keys()])) {
    for (const { id } of contentOf(logged.event)) usesById.get(id)?.set(logged.position, logged);
  }
  return infos.map(({ id, author }) => {
    const uses = [...(usesById.get(id)?.values() ?? [])].sort((a, b) => a.position - b.position);
    // A file that a proposal only kept belongs as its first use on the site says.
    const first = uses.find(({ event }) => proposalOf(event) === undefined) ?? uses[0];
    if (!first) return { id, uses, owner: author, isContribution: false };
    const node = nodeOf(first.event);
    return { id, uses, ...ownershipOf(first, node ? site.nodes.get(node) : undefined, author) };
  });
}

export async function stillInVault(vault: Vault, ids: readonly string[]): Promise<ContentInfo[]> {
  const entries = await vault.describe(ids);
  return [...entries.values()].filter((entry): entry is ContentInfo => !isErased(entry));
}

async function* storedFor(vault: Vault, author: AccountId): AsyncGenerator<ContentInfo[]> {
  for (let above = ""; ; ) {
    const page = (await vault.list({ author, above, limit: AT_ONCE })) as ContentInfo[];
    const last = page.at(-1);
    if (!last) return;
    yield page;
    above = last.id;
  }
}

/** What a moderator or an importer stored for the person's messages. */
async function* storedByOthers(
  { vault, history }: ContentSources,
  person: AccountId,
): AsyncGenerator<ContentInfo[]> {
  const messages = await history.messagesBy(person);
  for (let start = 0; start < messages.length; start += AT_ONCE) {
    const versions = await history.contentOf(messages.slice(start, start + AT_ONCE));
    yield (await stillInVault(vault, [...versions])).filter(({ author }) => author !== person);
  }
}

import type { Vault } from "../../commands/ports/vault.ts";
import { type AccountId, COMMAND_LINE, COMMAND_LINE_PERSON } from "../../domain/accounts.ts";
import type { Kinds } from "../../domain/kind.ts";
import { writerOf } from "../../domain/people/whose-words.ts";
import { isBlank, withoutDirectionControls } from "../../domain/plain-text.ts";
import { notFound, orThrow, Refused } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import type { Site } from "../../domain/site.ts";
import { locate, opened } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { PersonResource } from "../resources.ts";
import type { RowReader } from "../runner/view-store.ts";

/**
 * What a query works with. Rows come from the views. Whether the caller may have them is asked of
 * `site`, the same state that decides commands, so a lagging view can never widen anybody's rights.
 * A query that must refuse throws `Refused`.
 */
export interface Reading extends AccessContext {
  readonly kinds: Kinds;
  readonly vault: Vault;
  /** The `source` of the site's CloudEvents. */
  readonly eventSource: string;
  /** Waits until the view is as far as the caller has a right to expect. */
  view<T>(name: string, query: (rows: RowReader) => Promise<T>): Promise<T>;
}

export const UNKNOWN_AUTHOR = "Unknown author";

export function visibleNode(asker: AccessContext, name: string): Node {
  return orThrow(locate(asker, name) ?? notFound("node"));
}

/** The node to list or read: through a link, and only for an observer. */
export function openNode(asker: AccessContext, name: string): Node {
  const node = opened(asker, visibleNode(asker, name));
  if (!node) throw new Refused(notFound("node"));
  return orThrow(need(asker, "observer", node, "Opening this") ?? node);
}

export function personOf(site: Site, id: AccountId): PersonResource {
  const person = id === COMMAND_LINE.account ? COMMAND_LINE_PERSON : site.people.get(id);
  const { displayName = `Erased account ${id}` } = person ?? site.formerPeople.get(id) ?? {};
  const login = person?.login ?? null;
  return {
    id,
    login,
    displayName: isBlank(displayName) ? (login ?? UNKNOWN_AUTHOR) : withoutDirectionControls(displayName),
  };
}

/** For a message whose imported name is not at hand. It is never the name of whoever imported it. */
export function writerName(site: Site, message: Node): string {
  const writer = writerOf(site.nodes.get(message.id) ?? message);
  return writer ? personOf(site, writer).displayName : UNKNOWN_AUTHOR;
}

export function openKind(asker: AccessContext, name: string, kind: string): Node {
  const node = openNode(asker, name);
  return orThrow(node.kind === kind ? node : notFound(kind));
}

/** For long reads: each query goes to the generation that is live by then, so a rebuild does not end them. */
export function rowsOf(reading: Reading, view: string): RowReader {
  return {
    get: (collection, keys) => reading.view(view, (rows) => rows.get(collection, keys)),
    find: (collection, query) => reading.view(view, (rows) => rows.find(collection, query)),
  };
}

import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { Contributions } from "../../domain/events/accounts/account-erased.ts";
import { contentOf, isEditorEvent } from "../../domain/events.ts";
import { actorsOwn, goesWithErasure, type Ownership } from "../../domain/people/whose-words.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import { entryOf } from "../../domain/tree/node.ts";
import type { LoggedNodeEvent } from "../node-rows.ts";
import type { CollectionDraft, RowDraft } from "../runner/view.ts";
import { MARK } from "./index-words.ts";

/** What a row of the index says of a node's texts in the vault. */
export interface OwnedTexts {
  readonly key: number;
  readonly subject?: string;
  readonly body?: string;
  /** For a message: whose it is. */
  readonly message?: Pick<Ownership, "owner">;
  /** Whose the body is. It is left out for a message's first body, which is the owner's in `message`. */
  readonly bodyOwner?: Ownership;
}

type OwnerRow = Ownership & { readonly key: string };
type ErasedRow = { readonly key: AccountId; readonly contributions: Contributions };

/**
 * Keeps track of whose each indexed text is. So an erased person's words leave the index with the
 * event itself, whether or not the eraser has reached the vault yet.
 */
export class TextOwners {
  readonly #nodes: CollectionDraft<OwnedTexts>;
  readonly #bodies: CollectionDraft<OwnerRow>;
  readonly #erased: CollectionDraft<ErasedRow>;

  constructor(rows: RowDraft) {
    this.#nodes = rows.collection("nodes");
    this.#bodies = rows.collection("bodies");
    this.#erased = rows.collection("erased");
  }

  /** A new message's texts are always new, so they need no row of their own. */
  loadBodies(events: readonly LoggedNodeEvent[]): Promise<void> {
    const mayRecur = events.filter(({ event }) => event.type !== "NodeCreated" || !belongsToWriter(event));
    return this.#bodies.load(mayRecur.flatMap(({ event }) => contentOf(event).map(({ id }) => id)));
  }

  /** `message` is the owner of the message that gets the body, if it is a message. */
  ownerOfBody(id: string, logged: LoggedEvent, message: OwnedTexts["message"]): Ownership {
    const { owner, isContribution } =
      this.#bodies.get(id) ?? (message ? { ...message, isContribution: false } : actorsOwn(logged));
    this.#bodies.put({ key: id, owner, isContribution });
    return { owner, isContribution };
  }

  /** Rewrites the rows that an erasure or an attribution concerns, so that the batch works out their words again. */
  async fold({ event }: LoggedEvent): Promise<void> {
    if (isEditorEvent(event)) return;
    if (event.type === "AccountErased")
      await this.#foldErasure(event.account, event.contributions ?? "erase");
    if (event.type !== "MessagesAttributed") return;
    const keys = event.messages.map(({ node }) => entryOf(node));
    await this.#nodes.load(keys);
    for (const row of keys.flatMap((key) => this.#nodes.get(key) ?? [])) {
      this.#nodes.put({ ...row, message: { owner: event.account } });
    }
  }

  /** The ids of the rows' subjects and bodies that have not gone with an erasure. */
  async survivingTexts(rows: readonly OwnedTexts[]): Promise<string[]> {
    await this.#erased.load(rows.flatMap(ownersOf));
    const ids: string[] = [];
    for (const { message, subject, body, bodyOwner } of rows) {
      if (this.#isErased(message)) continue;

      if (subject) ids.push(subject);
      if (body && !this.#isErased(bodyOwner)) ids.push(body);
    }
    return ids;
  }

  async #foldErasure(account: AccountId, contributions: Contributions): Promise<void> {
    this.#erased.put({ key: account, contributions });
    const theirs = await this.#nodes.findStored({
      words: [{ text: MARK.owner(account) }],
      limit: Number.MAX_SAFE_INTEGER,
    });
    for (const row of theirs) {
      const losesText = this.#isErased(row.message) || this.#isErased(row.bodyOwner);
      if (losesText && !this.#nodes.written.has(row.key)) this.#nodes.put(row);
    }
  }

  #isErased({ owner, isContribution = false }: Partial<Ownership> = {}): boolean {
    return (
      owner !== undefined &&
      goesWithErasure({ owner, isContribution }, this.#erased.get(owner)?.contributions)
    );
  }
}

export function ownersOf({ message, bodyOwner }: OwnedTexts): AccountId[] {
  return [message?.owner, bodyOwner?.owner].filter((owner) => owner !== undefined);
}

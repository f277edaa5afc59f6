import { createHash } from "node:crypto";
import type { Finding } from "../../api/verification.ts";
import { refOf } from "../../commands/content.ts";
import { isErased, type Vault } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import { contentOf, isEditorEvent, nodeOf } from "../../domain/events.ts";
import { goesWithErasure, isErasedPerson, ownershipOf } from "../../domain/people/whose-words.ts";
import { PROPOSALS } from "../../domain/proposals/proposal.ts";
import type { Site } from "../../domain/site.ts";
import type { Node } from "../../domain/tree/node.ts";

interface Use {
  readonly id: string;
  readonly logged: LoggedEvent;
}

/** Checks the vault against the hashes in the log, and that only what the log says was erased is gone. */
export class ContentCheck {
  checked = 0;
  readonly #vault: Vault;
  readonly #erased: Use[] = [];
  /** An erasure that names no choice is of format 1, when it took all that the account had stored. */
  readonly #erasedWithAllTheyStored = new Set<AccountId>();

  constructor(vault: Vault) {
    this.#vault = vault;
  }

  async check(events: readonly LoggedEvent[]): Promise<Finding[]> {
    for (const { event } of events) {
      if (isEditorEvent(event) || event.type !== "AccountErased" || event.contributions) continue;
      this.#erasedWithAllTheyStored.add(event.account);
    }
    const uses = events.flatMap((logged) => contentOf(logged.event).map((ref) => ({ ...ref, logged })));
    const entries = await this.#vault.describe(uses.map(({ id }) => id));
    const findings: Finding[] = [];
    for (const { id, hash, logged } of uses) {
      const entry = entries.get(id);
      const isIntact =
        entry && !isErased(entry) && refOf(entry).hash === hash && entry.sha256 === (await this.#digest(id));
      this.checked += 1;
      if (isIntact) continue;
      // Asked again, since an erasure may have come between the two reads.
      const now = (await this.#vault.describe([id])).get(id);
      if (now && isErased(now)) this.#erased.push({ id, logged });
      else {
        findings.push({
          check: "content",
          position: logged.position,
          problem: `The content ${id} ${now ? "was altered" : "is missing"}.`,
        });
      }
    }
    return findings;
  }

  /** A tombstone needs a cause in the log: a purge, a new password, or its owner's erasure. */
  unexplained(site: Site): Finding[] {
    const firstUses = new Map(this.#erased.toReversed().map(({ id, logged }) => [id, logged]));
    const wentWithOwner = (firstUse: LoggedEvent): boolean => {
      const content = ownershipOf(firstUse, nodeIn(site, firstUse));
      const chosen = content.owner === undefined ? undefined : site.erasures.get(content.owner);
      return goesWithErasure(content, chosen) || this.#erasedWithAllTheyStored.has(firstUse.actor);
    };
    const purgedWith = proposalsAtPurgedNodes(site);
    const isExplained = ({ id, logged }: Use): boolean => {
      const { event } = logged;
      if (purgedWith.has(proposalOf(event) ?? "")) return true;
      if (!isEditorEvent(event) && "account" in event) return !isInUseBy(site, event.account, id);
      return nodeIn(site, logged)?.status === "purged" || wentWithOwner(firstUses.get(id) ?? logged);
    };
    return this.#erased
      .filter((use) => !isExplained(use))
      .map(({ id, logged }) => ({
        check: "content",
        position: logged.position,
        problem: `The content ${id} was removed, but no event erased it.`,
      }));
  }

  async #digest(id: string): Promise<string> {
    const digest = createHash("sha256");
    for await (const chunk of this.#vault.read(id)) digest.update(chunk);
    return digest.digest("hex");
  }
}

function proposalsAtPurgedNodes(site: Site): Set<string> {
  const prefix = PROPOSALS.at("");
  const lists = site.proposalLists
    .groups()
    .filter(
      (list) => list.startsWith(prefix) && site.nodes.get(list.slice(prefix.length))?.status === "purged",
    );
  return new Set(lists.flatMap((list) => site.proposalLists.in(list).keys()));
}

function nodeIn(site: Site, { event }: LoggedEvent): Node | undefined {
  const id = nodeOf(event);
  return id ? site.nodes.get(id) : undefined;
}

/** Whether content is the details or the password that a person has now. */
function isInUseBy(site: Site, person: AccountId, content: string): boolean {
  const account = site.accounts.get(person);
  const former = site.formerMembers.get(person);
  if (isErasedPerson(site, person) || former?.lapsed) return false;
  return [account?.credential, account?.details, account?.picture, former?.details].some(
    (ref) => ref?.id === content,
  );
}

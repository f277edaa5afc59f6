import { createHash } from "node:crypto";
import type { Finding } from "../../api/verification.ts";
import { refOf } from "../../commands/content.ts";
import { isErased, type Vault } from "../../commands/ports/vault.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { contentOf, isEditorEvent, nodeOf } from "../../domain/events.ts";
import type { Site } from "../../domain/site.ts";

interface Use {
  readonly id: string;
  readonly logged: LoggedEvent;
}

/** Checks the vault against the hashes in the log, and that only what the log says was erased is gone. */
export class ContentCheck {
  checked = 0;
  readonly #vault: Vault;
  readonly #erased: Use[] = [];

  constructor(vault: Vault) {
    this.#vault = vault;
  }

  async check(events: readonly LoggedEvent[]): Promise<Finding[]> {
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

  /** A tombstone needs a cause in the log: a purge, a new password, or the erasure of a possible author. */
  unexplained(site: Site): Finding[] {
    const isGone = (account: string): boolean => site.accounts.get(account)?.status === "erased";
    const firstUse = new Map(this.#erased.toReversed().map(({ id, logged }) => [id, logged]));
    const isExplained = ({ id, logged: { event } }: Use): boolean => {
      if (!isEditorEvent(event) && "account" in event) {
        const account = site.accounts.get(event.account);
        return isGone(event.account) || (account?.credential.id !== id && account?.details.id !== id);
      }
      return (
        isGone(firstUse.get(id)?.actor ?? "") || site.nodes.get(nodeOf(event) ?? "")?.status === "purged"
      );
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

import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { commitDraft, draftOf, type Site } from "../../domain/site.ts";
import type { JobStep, PrepareContext } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import { prepareSteps } from "../prepare.ts";
import { ChangeDraft } from "../writer/change-draft.ts";

export interface TriedStep {
  /** The step finds things as it wants them already. */
  readonly isIdle: boolean;
  keep(): void;
}

/** A draft of the site on which steps are tried under the caller's own rights. */
export class Rehearsal {
  readonly site: Site;
  readonly #context: PrepareContext;
  readonly #vault: Vault;

  constructor(context: PrepareContext, vault: Vault) {
    this.site = draftOf(context.site);
    this.#context = context;
    this.#vault = vault;
  }

  async try(step: JobStep): Promise<TriedStep | Refusal> {
    const prepared = await prepareSteps({ ...this.#context, site: this.site }, this.#vault, [step]);
    if (isRefusal(prepared)) return prepared;
    const terms = {
      caller: this.#context.caller,
      now: new Date().toISOString(),
      isProposed: this.#context.isProposed,
    };
    const draft = new ChangeDraft(this.site, this.#context, terms);
    const refusal = prepared[0] && draft.run(prepared[0]);
    return refusal ?? { isIdle: draft.events.length === 0, keep: () => commitDraft(draft.context.site) };
  }
}

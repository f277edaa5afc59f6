import { sealContent } from "../../commands/content.ts";
import { prepareSteps } from "../../commands/prepare.ts";
import { ChangeDraft } from "../../commands/writer/change-draft.ts";
import { isRefusal, orThrow } from "../../domain/refusal.ts";
import { maskOn } from "../../domain/rights/access.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import { commitDraft } from "../../domain/site.ts";
import { locate } from "../../domain/tree/locate.ts";
import { byOrder } from "../../domain/tree/node.ts";
import { childrenOf } from "../../domain/tree/walk.ts";

export const STEP = Symbol("what stands in for the schema check or for prepare");

/** What one account can do on a given site. */
export class GivenCaller {
  #site;
  #setting;

  constructor(site, caller) {
    this.id = caller.account;
    this.#site = site;
    this.#setting = { ...site.rules, site: site.state, caller };
  }

  /** The `{ events, results }` of a change, or its refusal. The site stays as it is. */
  async decide(...commands) {
    const draft = await this.#draft(commands.flat(Number.POSITIVE_INFINITY));
    if (!isRefusal(draft)) return decisionOf(draft);
    const { command, ...refusal } = draft;
    return commands.length > 1 ? draft : refusal;
  }

  /** "ok", or the code of the refusal. The site stays as it is. */
  async outcome(...commands) {
    return (await this.decide(...commands)).code ?? "ok";
  }

  /** A change that must be accepted. It takes effect. */
  async change(...commands) {
    const draft = orThrow(await this.#draft(commands.flat(Number.POSITIVE_INFINITY)));
    commitDraft(draft.context.site);
    await this.#site.vault.put(draft.contents);
    return decisionOf(draft);
  }

  /** The id of what a command makes. */
  async make(command) {
    return (await this.change(command)).results[0].id;
  }

  /** The id of a new upload. Its age goes by the real clock. */
  async upload(data, storedAt = new Date().toISOString()) {
    const content = sealContent({ data, mediaType: "text/plain", upload: true }, this.id, storedAt);
    await this.#site.vault.put([content]);
    return content.info.id;
  }

  /** The node at a path or an id as the state holds it, if the caller may see it. */
  node(name) {
    return locate(this.#setting, name);
  }

  /** The names of the children that the caller may see, in their order. */
  names(name) {
    const children = childrenOf(this.#site.state, this.node(name).id).sort(byOrder);
    return children.filter(({ id }) => this.node(id)).map((child) => child.name);
  }

  levelOn(name) {
    const node = this.node(name);
    return node && levelOf(maskOn(this.#setting, node));
  }

  async #draft(commands) {
    const { state, rules, vault, now } = this.#site;
    const steps = commands.map((command) => ({ command, ...command?.[STEP] }));
    const prepared = steps[0]?.definition ? steps : await prepareSteps(this.#setting, vault, steps);
    if (isRefusal(prepared)) return prepared;

    const draft = new ChangeDraft(state, rules, { caller: this.#setting.caller, now, isPaced: true });
    for (const command of prepared) {
      const refusal = draft.run(command);
      if (refusal) return refusal;
    }
    return draft.finish() ?? draft;
  }
}

function decisionOf({ events, results }) {
  return { events: events.map(({ event }) => event), results };
}

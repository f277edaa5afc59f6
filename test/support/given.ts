import { expect } from "vitest";
import { foundSite } from "../../commands/accounts/found-site.ts";
import { sealContent } from "../../commands/content.ts";
import { CORE_COMMANDS } from "../../commands/core-commands.ts";
import { prepareSteps } from "../../commands/prepare.ts";
import { ChangeDraft } from "../../commands/writer/change-draft.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { isRefusal, orThrow } from "../../domain/refusal.ts";
import { maskOn } from "../../domain/rights/access.ts";
import { LEVELS, levelOf } from "../../domain/rights/levels.ts";
import { commitDraft, emptySite } from "../../domain/site.ts";
import { locate } from "../../domain/tree/locate.ts";
import { byOrder } from "../../domain/tree/node.ts";
import { childrenOf } from "../../domain/tree/walk.ts";
import { BUILT_IN_EDITORS } from "../../editors/loader/built-in.ts";
import { Editors } from "../../editors/loader/editors.ts";
import { delegate } from "./commands.js";
import { memoryVault } from "./memory-vault.ts";

const STEP = Symbol("what stands in for the schema check or for prepare");

/**
 * A site in memory, on which `admin` has sent these commands as one change. It has an account named for each
 * level, which holds exactly that level on the root, and `nobody`, who holds none. It has no history, so undo
 * and erasure are tested with `openTestDesk`.
 */
export async function given(...commands) {
  const site = new GivenSite();
  await site.as(COMMAND_LINE).change(internal(foundSite, {}, "no password"));
  await site.admin.change(
    { type: "Revoke", node: "/", group: "members" },
    account("nobody"),
    LEVELS.map((level) => [account(level), delegate("/", level, level)]),
  );
  await site.admin.change(commands);
  return site;
}

/** The commands for one more account. It is a user of the site, and `areas` maps nodes to its level there. */
export function member(login, areas = {}) {
  const levels = Object.entries({ "/": "user", ...areas });
  return [account(login), ...levels.map(([node, level]) => delegate(node, login, level))];
}

/** A command whose `prepare` is skipped: its decider gets these facts. */
export const withFacts = (command, facts) => ({ ...command, [STEP]: { facts } });

/** A command that no request can name, since only the server's own code sends it. */
export const internal = (definition, command, facts) => ({ [STEP]: { definition, command, facts } });

export const account = (login) =>
  withFacts({ type: "CreateAccount", login, password: "a long password" }, "no password");

/** An erasure that finds no words to erase, since those are looked up in history. */
export const erase = (who) => withFacts({ type: "EraseAccount", account: who }, { counts: {}, bodies: [] });

/** Matches a refusal by its code and, since rules share codes, by a part of its sentence. */
export const refused = (code, words) =>
  expect.objectContaining({ code, detail: expect.stringContaining(words) });

class GivenSite {
  state = emptySite();
  vault = memoryVault();
  /** A test may set any of these. */
  limits = { ...DEFAULT_LIMITS };
  now = "2026-01-01T12:00:00.000Z";
  rules = new Editors(BUILT_IN_EDITORS).rules(CORE_COMMANDS, this.limits);

  get admin() {
    return this.as("admin");
  }

  /** Moves the clock on, or back. */
  wait(seconds) {
    this.now = new Date(Date.parse(this.now) + seconds * 1000).toISOString();
  }

  /** Takes a login, or a whole caller such as `COMMAND_LINE`. */
  as(who) {
    const caller = typeof who === "string" ? { account: this.state.logins.get(who) } : who;
    if (caller.account === undefined) throw new Error(`The given site has no account "${who}".`);
    return new GivenCaller(this, caller);
  }
}

class GivenCaller {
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

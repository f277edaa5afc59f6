import { expect } from "vitest";
import { foundSite } from "../../commands/accounts/found-site.ts";
import { CORE_COMMANDS } from "../../commands/core-commands.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { LEVELS } from "../../domain/rights/levels.ts";
import { emptySite } from "../../domain/site.ts";
import { BUILT_IN_EDITORS } from "../../editors/loader/built-in.ts";
import { Editors } from "../../editors/loader/editors.ts";
import { delegate } from "./commands.js";
import { GivenCaller, STEP } from "./given-caller.ts";
import { memoryVault } from "./memory-vault.ts";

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

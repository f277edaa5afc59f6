import { invalid, isRefusal, type Refusal } from "../domain/refusal.ts";
import type { Command, CommandDefinition, Rules, Setting } from "./decision.ts";
import type { Vault } from "./ports/vault.ts";
import { type Check, checkerOf, refusalOf, TOO_DEEP, tidyJson } from "./validation.ts";

/** A command that fits its schema, with its groundwork done: ready for a pure decision. */
export interface Prepared {
  readonly command: Command;
  readonly definition: CommandDefinition;
  readonly facts?: unknown;
}

const checks = new WeakMap<CommandDefinition, Check>();

/** Where outside data becomes a command. */
export function parseCommand(rules: Pick<Rules, "commands">, input: unknown): Prepared | Refusal {
  const type = typeof input === "object" && input !== null && "type" in input && input.type;
  if (typeof type !== "string") return invalid("type", 'A command is an object with a "type".');
  const definition = rules.commands.get(type);
  if (!definition) return invalid("type", `"${type.slice(0, 80)}" is not a known command type.`);
  if (!tidyJson(input)) return invalid("", TOO_DEEP);

  const check = checks.get(definition) ?? checkerOf(definition.schema);
  checks.set(definition, check);
  const fault = check(input);
  return fault ? refusalOf(fault, type) : { command: input as Command, definition };
}

/** Checks every command's form before it spends any work on one. */
export async function prepareCommands(
  setting: Setting & Pick<Rules, "commands">,
  vault: Vault,
  inputs: readonly unknown[],
): Promise<Prepared[] | Refusal> {
  const all: Prepared[] = [];
  for (const input of inputs) {
    const parsed = parseCommand(setting, input);
    if (isRefusal(parsed)) return { ...parsed, command: all.length };
    all.push(parsed);
  }
  for (const [index, { command, definition }] of all.entries()) {
    if (!definition.prepare) continue;
    const facts = await definition.prepare(setting, command, vault);
    if (isRefusal(facts)) return { ...facts, command: index };
    all[index] = { command, definition, facts };
  }
  return all;
}

import { excerpt, invalid, isRefusal, type Refusal } from "../domain/refusal.ts";
import type { Command, CommandDefinition, JobStep, PrepareContext, Prepared, Rules } from "./decision.ts";
import type { Vault } from "./ports/vault.ts";
import { type Check, checkerOf, refusalOf, TOO_DEEP, tidyJson } from "./validation.ts";

const checks = new WeakMap<CommandDefinition, Check>();

/** Where outside data becomes a command. */
function parseCommand(rules: Pick<Rules, "commands">, input: unknown): Prepared | Refusal {
  const type = typeof input === "object" && input !== null && "type" in input && input.type;
  if (typeof type !== "string") return invalid("type", 'A command is an object with a "type".');
  const definition = rules.commands.get(type);
  if (!definition) return invalid("type", `${excerpt(type)} is not a known command type.`);
  if (!tidyJson(input)) return invalid("", TOO_DEEP);

  const check = checks.get(definition) ?? checkerOf(definition.schema);
  checks.set(definition, check);
  const fault = check(input);
  return fault ? refusalOf(fault, type) : { command: input as Command, definition };
}

/** Checks every command's form before it spends any work on one. */
export async function prepareSteps(
  context: PrepareContext,
  vault: Vault,
  steps: readonly (Omit<JobStep, "command"> & { readonly command: unknown })[],
): Promise<Prepared[] | Refusal> {
  const all: Prepared[] = [];
  for (const { command, facts, undoes, guard } of steps) {
    const parsed = parseCommand(context, command);
    if (isRefusal(parsed)) return { ...parsed, command: all.length };
    all.push({ command: parsed.command, definition: parsed.definition, facts, undoes, guard });
  }
  for (const [index, step] of all.entries()) {
    const { command, definition, facts: given } = step;
    const pending = given === undefined ? definition.prepare?.(context, command, vault) : undefined;
    if (!pending) continue;
    const facts = await pending;
    if (isRefusal(facts)) return { ...facts, command: index };
    all[index] = { ...step, facts };
  }
  return all;
}

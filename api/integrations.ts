import type { Command, Prepared, SignedInCaller } from "../commands/decision.ts";
import {
  type IntegrationRecord,
  isInForce,
  RECORD_FORMAT,
  removeEndedRecords,
} from "../commands/ports/integration-records.ts";
import { isRefusal, notFound, orThrow, type Refusal } from "../domain/refusal.ts";
import type { Desk } from "./desk.ts";

// How the routes make and end API keys and webhooks, each of which is both history and a record in the vault.

interface Calling {
  readonly desk: Desk;
  readonly caller: SignedInCaller;
}

interface Making<Value> {
  readonly making: Prepared;
  readonly filed: { readonly shelf: string; readonly key: string };
  /** `position` is that of the event. */
  record(common: Pick<IntegrationRecord, "v" | "createdAt">, position: number): Value;
}

/** Runs a command that `POST /changes` does not take, and gives the position of its event. */
export async function putInHistory({ desk, caller }: Calling, command: Prepared): Promise<number> {
  const verdict = orThrow(await desk.writer.enqueue({ caller, commands: [command] }));
  return "position" in verdict ? verdict.position : verdict.repeats;
}

/**
 * The event comes first. A crash before the record leaves history telling of something that never
 * worked, and whose secret nobody has. The other order could leave a secret that history does not know of.
 */
export async function makeIntegration<Value extends IntegrationRecord>(
  call: Calling,
  { making, filed, record }: Making<Value>,
): Promise<Value> {
  const { vault, replica } = call.desk;
  const position = await putInHistory(call, making);
  const value = record({ v: RECORD_FORMAT, createdAt: new Date().toISOString() }, position);
  await vault.records.put({ ...filed, value, owner: value.account });
  // If it was ended between the two writes, the eraser may have looked for its record too early.
  if (!isInForce(replica.site, value)) await removeEndedRecords(replica.site, vault.records);
  return value;
}

/** The event is what ends it. Should the record outlast a crash, the eraser removes it. */
export async function endIntegration(
  { desk, caller }: Calling,
  command: Command,
  what: string,
): Promise<object | Refusal> {
  const outcome = await desk.changes.submit({ caller, commands: [command] });
  if (isRefusal(outcome)) return { ...outcome, command: undefined };
  if ("change" in outcome && outcome.change === null) return notFound(what);
  await removeEndedRecords(desk.replica.site, desk.vault.records);
  return {};
}

import { setTimeout } from "node:timers/promises";
import { type Anchor, BEGINNING, endsChange, type LoggedEvent } from "../../domain/change.ts";
import { sha256Of } from "../content.ts";
import type { EventLog, LogRecord } from "../ports/event-log.ts";
import { DamagedLog, ForeignEvent, Unusable } from "../ports/store-faults.ts";

// The stored form of an event, and the hash chain through the log.

/** Format 2 only adds types and fields, so events of format 1 are read as they are. */
export const EVENT_FORMAT = 2;

/** Events are sealed one by one, so that damage can be traced to its exact position. */
export function sealEvents(events: readonly LoggedEvent[], previous: Anchor): LogRecord[] {
  let { hash } = previous;
  return events.map((logged) => {
    const body = JSON.stringify(logged);
    hash = sha256Of(hash + body);
    return { position: logged.position, type: logged.event.type, body, hash };
  });
}

/** Throws unless the records follow on from `previous`, each exactly as it was sealed. */
export function checkChain(records: readonly LogRecord[], previous: Anchor): void {
  let { position, hash } = previous;
  for (const record of records) {
    position += 1;
    if (record.position !== position) throw new DamagedLog(position, "the event is missing");
    hash = sha256Of(hash + record.body);
    if (record.hash === hash) continue;
    if (isForeign(record)) throw new ForeignEvent(position);
    throw new DamagedLog(position, "the event does not match its hash");
  }
}

/** Whether it is whole JSON that has neither a hash nor a body like ours. Damage leaves one, or ruins both. */
export function isForeign({ position, body, hash }: LogRecord): boolean {
  try {
    JSON.parse(body);
    return !/^[0-9a-f]{64}$/.test(hash) && !body.includes(`"position":${position},"change":`);
  } catch {
    return false;
  }
}

export function parseRecord({ position, type, body }: LogRecord): LoggedEvent {
  let logged: LoggedEvent;
  try {
    logged = JSON.parse(body);
  } catch {
    throw new DamagedLog(position, "the event cannot be read");
  }
  if (logged?.v > EVENT_FORMAT) {
    throw new Unusable(`The event at position ${position} is from a newer Sysop Desk. Upgrade this one.`);
  }
  if (logged?.position !== position || logged.event?.type !== type) {
    throw new DamagedLog(position, "the event does not match the way it is filed");
  }
  return logged;
}

export interface WholeChanges {
  readonly records: readonly LogRecord[];
  readonly events: readonly LoggedEvent[];
}

/**
 * About `size` events after a position, ending where a change ends. A store can deliver part of an
 * append; the rest is fetched, or else the part is held back. With a hash, the chain is checked.
 */
export async function readWholeChanges(
  log: EventLog,
  after: { readonly position: number; readonly hash?: string },
  size: number,
): Promise<WholeChanges> {
  const records: LogRecord[] = [];
  const events: LoggedEvent[] = [];
  for (let wanted = size; wanted > 0; ) {
    const { position, hash } = records.at(-1) ?? after;
    const read = await log.read(position, wanted);
    if (after.hash !== undefined) checkChain(read, { position, hash: hash ?? "" });
    for (const record of read) {
      const next = after.position + records.length + 1;
      if (record.position !== next) throw new DamagedLog(next, "the event is missing");
      records.push(record);
      events.push(parseRecord(record));
    }
    const last = events.at(-1);
    wanted = last && read.length > 0 ? last.count - last.index - 1 : 0;
  }
  const whole = events.findLastIndex(endsChange) + 1;
  return { records: records.slice(0, whole), events: events.slice(0, whole) };
}

/** Checks the part of the chain that a snapshot let the start skip, gently enough for requests not to notice. */
export async function checkChainSlowly(log: EventLog, upTo: number, signal: AbortSignal): Promise<void> {
  for (let checked: Anchor = BEGINNING; checked.position < upTo && !signal.aborted; await setTimeout(4)) {
    const records = await log.read(checked.position, 200);
    checkChain(records, checked);
    checked = records.at(-1) ?? { ...checked, position: upTo };
  }
}

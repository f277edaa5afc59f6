import { type EventData, type JSONEventType, jsonEvent, type RecordedEvent } from "@eventstore/db-client";
import type { LogRecord } from "../../commands/ports/event-log.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { endsChange } from "../../domain/change.ts";

const FORMAT = 1;

export type Metadata = {
  readonly format: number;
  readonly hash: string;
  /** On the last event of a change. Until it comes, a subscriber has only a part of the change. */
  readonly last?: true;
};

/**
 * Each call gives a new random id. Were it derived from the position, the server would take two
 * processes' competing appends for one, and tell both that they had succeeded.
 */
export function eventOf({ type, body, hash }: LogRecord): EventData {
  const data = JSON.parse(body);
  const metadata: Metadata = { format: FORMAT, hash, ...(endsChange(data) && { last: true }) };
  return jsonEvent<JSONEventType>({ type, data, metadata });
}

export function metadataOf(event: RecordedEvent): Partial<Metadata> {
  return (event.metadata ?? {}) as Partial<Metadata>;
}

/** Revisions count from 0, and positions from 1. */
export function positionOf(event: RecordedEvent): number {
  return Number(event.revision) + 1;
}

/** What `JSON.stringify` wrote comes out the same when it is parsed and written again. */
export function recordOf(event: RecordedEvent): LogRecord {
  const { format = FORMAT, hash = "" } = metadataOf(event);
  if (format > FORMAT) {
    throw new Unusable(
      `The stream "${event.streamId}" has format ${format}, and this Sysop Desk reads up to ${FORMAT}. Upgrade it.`,
    );
  }
  return { position: positionOf(event), type: event.type, body: JSON.stringify(event.data), hash };
}

import type { EventLog } from "../../../commands/ports/event-log.ts";
import { readWholeChanges } from "../../../commands/writer/records.ts";
import { contentIdsOf } from "./founding.ts";

const EVENTS_AT_ONCE = 2000;

/** The ids of all content that a log's events name. Each call reads on from where the last one ended. */
export function namedContentOf(log: EventLog): () => Promise<ReadonlySet<string>> {
  const ids = new Set<string>();
  let read = 0;
  return async () => {
    for (let position = read; ; ) {
      const { events } = await readWholeChanges(log, { position }, EVENTS_AT_ONCE);
      if (events.length === 0) return ids;
      for (const id of contentIdsOf(events)) ids.add(id);
      position += events.length;
      read = Math.max(read, position);
    }
  };
}

import type { EventLog, LogRecord } from "../../../commands/ports/event-log.ts";
import { DamagedLog } from "../../../commands/ports/store-faults.ts";
import { isForeign, parseRecord } from "../../../commands/writer/records.ts";
import type { AccountId } from "../../../domain/accounts.ts";
import { isEditorEvent, type SiteEvent } from "../../../domain/events.ts";
import type { NodeId } from "../../../domain/tree/node.ts";
import { EVENTS_AT_ONCE } from "../site-copy.ts";

/** What a log holds after a cut. No hash vouches for it, so it is only told, and nothing is done on its word. */
export type LeftOut = {
  /** The first position that is left out. */
  from: number;
  /** How many of the site's own events there are, by type. */
  events: Record<string, number>;
  foreign: number;
  /** Positions whose events are missing or make no sense. */
  unreadable: number;
  /** The store can read nothing from this position on. */
  brokenAt?: number;
  /** These three name only accounts and nodes from before the cut. */
  erased: AccountId[];
  purged: NodeId[];
  newPasswords: AccountId[];
};

export async function surveyAfter(
  log: EventLog,
  cut: number,
  people: ReadonlySet<AccountId>,
): Promise<LeftOut> {
  const found: LeftOut = {
    from: cut + 1,
    events: {},
    foreign: 0,
    unreadable: 0,
    erased: [],
    purged: [],
    newPasswords: [],
  };
  const newNodes = new Set<NodeId>();
  const note = (event: SiteEvent): void => {
    found.events[event.type] = (found.events[event.type] ?? 0) + 1;
    if (isEditorEvent(event)) return;
    if (event.type === "NodeCreated") newNodes.add(event.node);
    if (event.type === "NodePurged" && !newNodes.has(event.node)) found.purged.push(event.node);
    if (event.type === "AccountErased" && people.has(event.account)) found.erased.push(event.account);
    if (event.type === "PasswordSet" && people.has(event.account)) found.newPasswords.push(event.account);
  };

  for (let position = cut; found.brokenAt === undefined; ) {
    const records = await log.read(position, EVENTS_AT_ONCE).catch((error) => {
      if (!(error instanceof DamagedLog)) throw error;
      found.brokenAt = error.position;
      return log.read(position, Math.max(0, error.position - 1 - position)).catch(() => []);
    });
    if (records.length === 0) break;
    for (const record of records) {
      // A ruined page can yield rows with any number.
      if (record.position <= position) {
        found.brokenAt = position + 1;
        break;
      }
      found.unreadable += record.position - position - 1;
      position = record.position;
      const event = eventIn(record);
      if (isForeign(record)) found.foreign += 1;
      else if (event) note(event);
      else found.unreadable += 1;
    }
  }
  return {
    ...found,
    newPasswords: [...new Set(found.newPasswords)].filter((id) => !found.erased.includes(id)),
  };
}

/** If not, the site did nothing after the cut, and its vault is as it was then. */
export function mayHoldChanges({ events, unreadable, brokenAt }: LeftOut): boolean {
  return Object.keys(events).length > 0 || unreadable > 0 || brokenAt !== undefined;
}

function eventIn(record: LogRecord): SiteEvent | undefined {
  try {
    return parseRecord(record).event;
  } catch {
    return undefined;
  }
}

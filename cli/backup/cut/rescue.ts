import type { EventLog } from "../../../commands/ports/event-log.ts";
import { adviceToSave, DamagedLog, ForeignEvent } from "../../../commands/ports/store-faults.ts";
import { checkChain } from "../../../commands/writer/records.ts";
import { type Anchor, BEGINNING } from "../../../domain/change.ts";
import { EVENTS_AT_ONCE } from "../site-copy.ts";

/**
 * The first damage in a log, with the advice to save all before it. A store that cannot read on knows
 * nothing of the hashes before that place, so they are checked here before they are called sound.
 */
export async function withRescue(log: EventLog, damage: DamagedLog): Promise<DamagedLog> {
  const { position, problem } = damage;
  if (damage instanceof ForeignEvent || position <= 1) return damage;
  try {
    for (let checked: Anchor = BEGINNING; checked.position < position - 1; ) {
      const records = await log.read(
        checked.position,
        Math.min(EVENTS_AT_ONCE, position - 1 - checked.position),
      );
      checkChain(records, checked);
      const last = records.at(-1);
      if (!last) throw new DamagedLog(checked.position + 1, "the event is missing");
      checked = last;
    }
  } catch (error) {
    if (!(error instanceof DamagedLog)) throw error;
    return error.position < position ? withRescue(log, error) : damage;
  }
  return new DamagedLog(position, problem, adviceToSave(position));
}

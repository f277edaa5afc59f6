import { setTimeout } from "node:timers/promises";
import type { SignedInCaller } from "../../commands/decision.ts";
import { preparePublication } from "../../commands/proposals/publication.ts";
import { fireSchedule } from "../../commands/proposals/publish-proposal.ts";
import type { WriteResult } from "../../commands/writer/append-batch.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { PROPOSALS, proposalsIn } from "../../domain/proposals/proposal.ts";
import { isRefusal } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";

const LOOK_EVERY_MS = 500;

/** Publishes each scheduled proposal once its time has come, however long ago that was. It ends after the signal. */
export async function keepSchedules(
  desk: Desk,
  signal: AbortSignal,
  onFault: (fault: unknown) => void,
): Promise<void> {
  while (await setTimeout(LOOK_EVERY_MS, true, { signal }).catch(() => false)) {
    const now = new Date().toISOString();
    const due = proposalsIn(desk.replica.site, PROPOSALS.scheduled).filter(
      ({ schedule }) => schedule && schedule.at <= now,
    );
    // After downtime they go in the order in which they were meant to.
    due.sort((a, b) => (a.schedule?.at ?? "").localeCompare(b.schedule?.at ?? ""));
    for (const { id } of due) if (!signal.aborted) await fire(desk, id).catch(onFault);
  }
}

async function fire(desk: Desk, id: string): Promise<void> {
  await desk.writer.refresh();
  const proposal = desk.replica.site.proposals.get(id);
  if (!proposal?.schedule) return;
  const { by } = proposal.schedule;
  const caller = by.account === COMMAND_LINE.account ? COMMAND_LINE : by;
  const send = (as: SignedInCaller, hasFailed: boolean, facts?: unknown): Promise<WriteResult> =>
    desk.writer.enqueue({
      caller: as,
      commands: [
        { command: { type: "FireSchedule", proposal: id, hasFailed }, definition: fireSchedule, facts },
      ],
    });

  const facts = await preparePublication(desk.preparing(caller), desk.vault, proposal);
  const outcome = isRefusal(facts) ? facts : await send(caller, false, facts);
  // Without the key, since its revocation may be the very cause.
  if (isRefusal(outcome) && !outcome.more?.isOvertaken) await send({ ...caller, key: undefined }, true);
}

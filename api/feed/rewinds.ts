import type { Records } from "../../commands/ports/vault.ts";
import type { Anchor } from "../../domain/change.ts";
import { type Refusal, Refused, refuse } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";
import { rewindWebhooks } from "../webhooks/rewind.ts";

const LAST_RESTORE = { shelf: "site", key: "restored-to" };

/** Runs at the end of a restore. It notes where the backup ended, for the subscribers and webhooks that had read further. */
export async function noteRestore(records: Records, head: Anchor): Promise<void> {
  await records.put({ ...LAST_RESTORE, value: head.position });
  await rewindWebhooks(records, head);
}

export async function logRewound({ vault, replica }: Desk, seen: number): Promise<Refusal> {
  const restoredTo = await vault.records.get<number>(LAST_RESTORE.shelf, LAST_RESTORE.key);
  const detail =
    `The log no longer holds what you saw at position ${seen}: the site was restored from an older backup, ` +
    "or is another site. Read anew what you keep of it, and follow it from there.";
  return refuse("log-rewound", detail, {
    head: replica.head.position,
    ...(restoredTo !== undefined && { restoredTo }),
  });
}

/** A bare position past the log's end is a mistake on a site that was never restored, and else a sign of the restore. */
export async function checkNotRewound(desk: Desk, position: number): Promise<void> {
  if (position > desk.replica.head.position) await desk.writer.refresh();
  if (position <= desk.replica.head.position) return;
  const refusal = await logRewound(desk, position);
  if (refusal.more?.restoredTo !== undefined) throw new Refused(refusal);
}

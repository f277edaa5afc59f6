import { everyRecord, type Records, type VaultRecord } from "../../../commands/ports/vault.ts";
import type { Anchor } from "../../../domain/change.ts";
import type { LeftOut } from "./left-out.ts";

// What a backup that was cut notes in its vault, for the site that is restored from it.

const SHELF = "cuts";

interface Cut {
  readonly leftOut: LeftOut;
  /** The positions of events whose content was gone by then. The cause may be among what is left out. */
  readonly erasedAt: readonly number[];
}

export function cutRecord({ hash }: Anchor, cut: Cut): VaultRecord {
  return { shelf: SHELF, key: hash, value: { ...cut } };
}

/** Nothing unless the log was cut at this very place. */
export async function leftOutAfter(records: Records, { hash }: Anchor): Promise<LeftOut | undefined> {
  return (await records.get<Cut>(SHELF, hash))?.leftOut;
}

/** Content that went with a left-out event has no cause in the log, and yet is not lost. */
export async function positionsErasedAfterCut(records: Records): Promise<Set<number>> {
  return new Set((await everyRecord<Cut>(records, SHELF)).flatMap(({ value }) => value.erasedAt));
}

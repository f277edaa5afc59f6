import type { Checkpoint } from "../../api/tlog/checkpoint.ts";
import { openCheckpoint } from "../../api/tlog/checkpoint.ts";
import { entryOfParts, HEADER, REASON } from "../../api/tlog/entries.ts";
import { provesInclusion } from "../../api/tlog/merkle.ts";
import { ChangeReceipt, RECEIPT_VERSION } from "../../api/tlog/receipt-format.ts";
import { refOf, sha256Of } from "../../commands/content.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { checkerOf } from "../../commands/validation.ts";
import { actorOf } from "../../domain/change.ts";
import type { JsonObject } from "../../domain/json.ts";
import { excerpt } from "../../domain/refusal.ts";

export interface ProvenEvent {
  readonly position: number;
  readonly change: string;
  readonly count: number;
  readonly at: string;
  readonly actor: string;
  readonly type: string;
  readonly reason?: string;
  readonly data: JsonObject;
  /** How many of its fields the receipt does not show. */
  readonly withheld: number;
}

export interface Proven {
  readonly checkpoint: Checkpoint;
  readonly events: readonly ProvenEvent[];
  readonly texts: readonly string[];
}

/** Throws unless the key's holder has signed a tree with all of it in. It needs nothing but the file and the key. */
export function checkReceipt(file: unknown, verifierKey: string): Proven {
  const receipt = file as ChangeReceipt;
  if (receipt?.v > RECEIPT_VERSION)
    throw new Unusable("The receipt is from a newer Sysop Desk. Upgrade this one.");
  if (checkerOf(ChangeReceipt)(file)) throw new Unusable("The file is not a receipt, or is damaged.");
  const checkpoint = openCheckpoint(receipt.checkpoint, verifierKey);

  const events = receipt.events.map(({ position, parts, proof }): ProvenEvent => {
    const hashes = proof.map((hash) => Buffer.from(hash, "base64"));
    if (!provesInclusion(hashes, entryOfParts(parts), position - 1, checkpoint)) {
      throw new Unusable(`The event at position ${position} is not the one that the site signed.`);
    }
    const shown = parts.flatMap((part) => (typeof part === "string" ? [] : [JSON.parse(part.json)]));
    const { [HEADER]: header, [REASON]: reason, ...data } = Object.fromEntries(shown);
    if (!header) throw new Unusable(`The receipt does not say what the event at position ${position} is.`);
    return {
      ...header,
      actor: actorOf(header),
      reason,
      data,
      withheld: parts.slice(3).filter((part) => typeof part === "string").length,
    };
  });

  const named = JSON.stringify(events);
  for (const { id, salt, text } of receipt.texts) {
    if (!named.includes(JSON.stringify(refOf({ id, salt, sha256: sha256Of(text) })))) {
      throw new Unusable(`The text ${excerpt(text)} is not the one that the site signed.`);
    }
  }
  return { checkpoint, events, texts: receipt.texts.map(({ text }) => text) };
}

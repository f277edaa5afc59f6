import { sha256Of } from "../../commands/content.ts";
import { isErased } from "../../commands/ports/vault.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { contentOf, isEditorEvent, nodeOf } from "../../domain/events.ts";
import { sameJson } from "../../domain/json.ts";
import { notFound, Refused } from "../../domain/refusal.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import { showEvent } from "../../domain/rights/reading-events.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Part } from "./entries.ts";
import { digestOfPart, HEADER, REASON } from "./entries.ts";
import { inclusionProof, remembering, subtreeHash } from "./merkle.ts";
import { type ChangeReceipt, RECEIPT_VERSION } from "./receipt-format.ts";
import type { SignedLog } from "./signed-log.ts";

const TEXT_BYTES_IN_ALL = 1024 * 1024;

/**
 * Proof that a change is in the signed log. Of each event that the caller may follow, it shows
 * the header and the fields that the feed would.
 */
export async function makeReceipt(
  signedLog: SignedLog,
  reading: Reading,
  events: readonly LoggedEvent[],
): Promise<ChangeReceipt> {
  const shown = events.flatMap((logged) => showEvent(reading, logged, "observer") ?? []);
  const [first, last] = [shown[0]?.logged.position, shown.at(-1)?.logged.position];
  if (!first || !last) throw new Refused(notFound("change"));
  const head = await signedLog.covering(last);
  const tiles = remembering(signedLog.tree.tilesOf(head));
  const subtree = remembering((start, end) => subtreeHash(tiles, start, end));
  const partsAt = await signedLog.tree.partsBetween(first, last);

  const proven: ChangeReceipt["events"] = [];
  for (const event of shown) {
    const { position } = event.logged;
    const proof = await inclusionProof(subtree, position - 1, head.last.position);
    proven.push({
      position,
      parts: partsAt(position).map((part) => (mayShow(event, part) ? part : digestOfPart(part))),
      proof: proof.map((hash) => hash.toString("base64")),
    });
    await yieldIfBusy();
  }
  return {
    v: RECEIPT_VERSION,
    checkpoint: head.note,
    events: proven,
    texts: await ownTexts(reading, shown, proven),
  };
}

/** A field from which anything was taken out for this reader is withheld whole. */
function mayShow({ logged: { event }, data, reason }: ShownEvent, part: Part): boolean {
  const [name, value] = JSON.parse(part.json);
  if (name === HEADER) return true;
  if (name === REASON) return reason !== null;
  return (
    (isEditorEvent(event) && name === "data") || (Object.hasOwn(data, name) && sameJson(data[name], value))
  );
}

async function ownTexts(
  { vault, caller }: Reading,
  shown: readonly ShownEvent[],
  proven: ChangeReceipt["events"],
): Promise<ChangeReceipt["texts"]> {
  const named = shown.flatMap(({ logged }, index) => {
    const disclosed = JSON.stringify(proven[index]?.parts);
    return nodeOf(logged.event) ? contentOf(logged.event).filter(({ id }) => disclosed.includes(id)) : [];
  });
  const texts: ChangeReceipt["texts"] = [];
  let room = TEXT_BYTES_IN_ALL;
  for (const entry of (await vault.describe(named.map(({ id }) => id))).values()) {
    if (
      isErased(entry) ||
      entry.author !== caller.account ||
      !entry.mediaType.startsWith("text/") ||
      entry.size > room
    )
      continue;
    const text = (await vault.texts([entry.id])).get(entry.id);
    if (text !== undefined && sha256Of(text) === entry.sha256)
      texts.push({ id: entry.id, salt: entry.salt, text });
    room -= entry.size;
  }
  return texts;
}

import { leafHash } from "./merkle.ts";
// How an event becomes a leaf. Signed trees depend on every byte of this, so it can never change.

import { createHash, hash } from "node:crypto";
import type { LogRecord } from "../../commands/ports/event-log.ts";
import { parseRecord } from "../../commands/writer/records.ts";
import { digestOf } from "./merkle.ts";

const SALT_DIGITS = 32;

/** A piece of an event, with a salt of its own, so that it can be shown without the others. */
export interface Part {
  readonly salt: string;
  /** `[name, value]` */
  readonly json: string;
}

/** The names of the parts that are not fields of the event. */
const CHAIN = "#chain";
export const HEADER = "#header";
export const REASON = "#reason";

/** The first part is the chain's hash, which stands for every byte of the log so far, and is never shown. */
export function partsOf(record: LogRecord, secret: string): Part[] {
  const { position, change, index, count, at, actor, via, reason = null, event } = parseRecord(record);
  const { type, ...fields } = event;
  const named = [
    [CHAIN, record.hash],
    [HEADER, { position, change, index, count, at, actor, via, type }],
    [REASON, reason],
    ...Object.entries(fields),
  ];
  const salts = createHash("shake256", { outputLength: (named.length * SALT_DIGITS) / 2 })
    .update(secret + record.hash)
    .digest("hex");
  return named.map((part, at) => ({
    salt: salts.slice(at * SALT_DIGITS, (at + 1) * SALT_DIGITS),
    json: JSON.stringify(part),
  }));
}

export function digestOfPart({ salt, json }: Part): string {
  return hash("sha256", salt + json);
}

/** A part that is withheld is given as its digest. */
export function entryOfParts(parts: readonly (Part | string)[]): Buffer {
  return digestOf(parts.map((part) => (typeof part === "string" ? part : digestOfPart(part))).join(""));
}

export interface Leaves {
  readonly entries: readonly Buffer[];
  readonly hashes: readonly Buffer[];
}

export function leavesOf(records: readonly LogRecord[], secret: string): Leaves {
  const entries = records.map((record) => entryOfParts(partsOf(record, secret)));
  return { entries, hashes: entries.map(leafHash) };
}

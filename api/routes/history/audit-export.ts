import { makersInWords } from "../../../client/key-wording.ts";
import { writeCsv } from "../../../formats/csv/write-csv.ts";
import type { AuditEntry } from "../../../projections/resources.ts";

export const AUDIT_FORMATS = {
  csv: { mediaType: "text/csv", write: (entries: AsyncIterable<AuditEntry>) => writeCsv(rowsOf(entries)) },
  jsonl: { mediaType: "application/jsonl", write: linesOf },
};

async function* linesOf(entries: AsyncIterable<AuditEntry>): AsyncGenerator<string> {
  for await (const entry of entries) yield `${JSON.stringify(entry)}\n`;
}

/** A row for each changed field, so that a spreadsheet can filter by any of them. */
async function* rowsOf(entries: AsyncIterable<AuditEntry>): AsyncGenerator<(string | number)[]> {
  const cell = (value: unknown): string =>
    typeof value === "string" ? value : value === null ? "" : JSON.stringify(value);
  yield [
    "change",
    "at",
    "actor",
    "via",
    "job",
    "reason",
    "summary",
    "node",
    "field",
    "from",
    "to",
    "key",
    "keyName",
    "keyMadeBy",
  ];
  for await (const { change, at, actor, via = "", key, job = "", reason, summary, diff, events } of entries) {
    const withKey = key ? [key.id, key.name ?? "", makersInWords(key.madeBy)] : ["", "", ""];
    const about = [Number(change), at, actor.login ?? actor.displayName, via, job, reason ?? "", summary];
    if (diff.length === 0) yield [...about, events[0]?.subject ?? "", "", "", "", ...withKey];
    for (const { node, field, from, to } of diff)
      yield [...about, node ?? "", field, cell(from), cell(to), ...withKey];
  }
}

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BackupFile } from "../../cli/backup/read-file.ts";
import { checkBackup } from "../../cli/backup/restore-site.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { WORDS_OF_FORMAT_1 } from "../release/fixture.js";
import { scratchFolder } from "../support/scratch.ts";

const RUNS = Number(process.env.SYSOP_RUNS ?? 300);
const SOUND = readFileSync(WORDS_OF_FORMAT_1);
const LINES = gunzipSync(SOUND).toString().trimEnd().split("\n").slice(0, -1);

/** With a right checksum, so that the damage reaches what lies behind that check. */
function sealed(lines) {
  const text = `${lines.join("\n")}\n`;
  return gzipSync(
    `${text}${JSON.stringify({ type: "end", sha256: createHash("sha256").update(text).digest("hex") })}\n`,
  );
}

const junk = fc.oneof(
  fc.json(),
  fc.constantFrom(
    '{"type":"event"}',
    '{"type":"event","event":{"position":1e99}}',
    '{"type":"piece"}',
    "[".repeat(100_000),
    "",
  ),
);
const damagedFile = fc.oneof(
  fc.nat(SOUND.length - 1).map((length) => SOUND.subarray(0, length)),
  fc
    .tuple(fc.nat(SOUND.length - 1), fc.nat(255))
    .map(([at, byte]) => Buffer.from(SOUND).fill(byte, at, at + 1)),
  fc
    .tuple(fc.nat(LINES.length - 1), fc.nat(2), fc.array(junk, { maxLength: 2 }))
    .map(([at, removed, added]) => sealed(LINES.toSpliced(at, removed, ...added))),
  fc
    .tuple(fc.nat(LINES.length - 1), fc.nat(200), junk)
    .map(([at, cut, added]) =>
      sealed(LINES.with(at, LINES[at].slice(0, cut) + added + LINES[at].slice(cut + 3))),
    ),
);

test("a damaged backup is read or refused in a sentence, never a fault", async () => {
  const path = join(scratchFolder(), "backup");
  const outcomes = new Set();

  await fc.assert(
    fc.asyncProperty(damagedFile, async (bytes) => {
      writeFileSync(path, bytes);
      const outcome = await checkBackup(new BackupFile(path), () => undefined).then(
        () => "read",
        (error) => (error instanceof Unusable ? "refused" : error),
      );
      expect(["read", "refused"]).toContain(outcome);
      outcomes.add(outcome);
    }),
    { seed: 22, numRuns: RUNS },
  );

  expect(outcomes.size).toBe(2);
});

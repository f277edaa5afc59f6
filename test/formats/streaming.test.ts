import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CompactMap } from "../../commands/compact-map.ts";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";

test("a compact map gives back any value as it was set, through its growth", () => {
  const map = new CompactMap();
  const values = ["2-1-57", "$message:0", "007", "", "crew", "1e5", "9".repeat(30), "a\n1"];
  const entries = Array.from({ length: 2000 }, (_, index) => [
    `key ${index}`,
    values[index] ?? `2-1-${2 ** 40 + index}`,
  ]);
  for (const [key] of entries) map.set(key, "old");
  for (const [key, value] of entries) map.set(key, value);

  expect(entries.map(([key]) => [key, map.get(key)])).toEqual(entries);
  expect(map.get("another key")).toBeUndefined();
});

test("an archive is imported in a heap that is smaller than the file", async () => {
  const scratch = scratchFolder();
  const file = join(scratch, "large.mbox");
  const body = `${"-".repeat(70)}\n`.repeat(1000);
  for (let number = 2000; number > 0; number -= 1) {
    const answers = number % 5 > 0 ? `In-Reply-To: <${number - 1}@example.org>\n` : "";
    appendFileSync(
      file,
      `From ${number}\nFrom: a@example.org\nSubject: S\nMessage-ID: <${number}@example.org>\n${answers}\n${body}\n`,
    );
  }

  const run = await runSysop({ data: join(scratch, "data") }, ["import", file, "--into", "/In", "--json"], {
    node: ["--max-old-space-size=128"],
  });

  expect(run.json, run.stderr).toMatchObject({ created: 2000 });
});

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import { spoolSource } from "../../formats/source.ts";
import { Spool } from "../../formats/spool.ts";
import { textOf } from "../../formats/text/decode-text.ts";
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

test("a compact map is a map, for keys that count up, jump ahead or only look like numbers", () => {
  const number = fc.oneof(fc.nat(80), fc.nat(400), fc.nat(), fc.constantFrom("007", "-1", "", "1e2"));
  const key = fc
    .tuple(fc.constantFrom("", "0", "post:", ..."abcdefghi"), number)
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.array(fc.tuple(key, key), { size: "large" }), (entries) => {
      const [map, model] = [new CompactMap(), new Map(entries)];
      for (const [key, value] of entries) map.set(key, value);
      const asked = entries.flat();

      expect(asked.map((key) => map.get(key))).toEqual(asked.map((key) => model.get(key)));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a spool gives back values of any size, in order or by their place, also between additions", async () => {
  const spool = new Spool();
  const values = [0, 10, 9000, 300_000, 5, 100_000, 0].map((length) => ({ text: "é".repeat(length) }));
  const places = values.map((value) => {
    const place = spool.add(value);
    expect(spool.at(place)).toEqual(value);
    return place;
  });

  expect([...spool]).toEqual(values);
  expect(places.toReversed().map((place) => spool.at(place))).toEqual(values.toReversed());
  await spool.close();
});

test.each([0, 1, 2, 3, 4])(
  "UTF-8 is known as such with %i bytes of a character before a chunk's end",
  async (cut) => {
    const text = `${"a".repeat(64 * 1024 - cut)}😀é`;
    const warnings = [];
    const source = await spoolSource([Buffer.from(text)], "text");
    let read = "";
    for await (const piece of textOf({ source, options: {}, warn: (line) => warnings.push(line) }))
      read += piece;
    await source.close();

    expect([read === text, warnings]).toEqual([true, []]);
  },
);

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
